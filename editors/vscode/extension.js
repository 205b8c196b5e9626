// @ts-check
// A manifest can only name a program inside the extension, so this finds omlvm on PATH.
const vscode = require("vscode");

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("omlvm", {
      createDebugAdapterDescriptor: (session) =>
        new vscode.DebugAdapterExecutable("omlvm", ["dap"], { cwd: session.workspaceFolder?.uri.fsPath }),
    }),
  );
};
