// @ts-check
// Starts `omlvm dap` for VS Code, and completes a launch configuration, or makes one if there is none.
const os = require("os");
const path = require("path");
const vscode = require("vscode");

const languages = ["ocaml", "ocaml.ocamllex", "ocaml.menhir", "omlvm"];

/**
 * Fills in what a configuration leaves out. With no launch.json, it leaves out everything.
 * @param {vscode.WorkspaceFolder | undefined} folder
 * @param {vscode.DebugConfiguration} given
 * @returns {vscode.DebugConfiguration | undefined} undefined if there is nothing to debug
 */
function resolveDebugConfiguration(folder, given) {
  const program = given.program ?? activeSource();
  if (program === undefined) {
    vscode.window.showErrorMessage("Open a saved source file to debug, or name a program in launch.json.");
    return undefined;
  }
  const cwd = folder?.uri.fsPath ?? (given.program ? undefined : path.dirname(program));
  const usual = { type: "omlvm", request: "launch", name: "Debug with omlvm", program, cwd, stdin: "-", stopOnExit: true };
  return { ...usual, showArguments: true, ...given };
}

/** @returns {string | undefined} the path of the file being edited, if omlvm can run it */
function activeSource() {
  const document = vscode.window.activeTextEditor?.document;
  if (document === undefined || document.isUntitled || !languages.includes(document.languageId)) {
    return undefined;
  }
  return document.uri.fsPath;
}

/**
 * @param {vscode.DebugSession} session
 * @returns {vscode.DebugAdapterExecutable}
 */
function createDebugAdapterDescriptor(session) {
  const folder = session.workspaceFolder?.uri.fsPath;
  const settings = vscode.workspace.getConfiguration("omlvm", session.workspaceFolder);
  const command = commandFor(settings.get("path", "") || "omlvm", folder);
  /** @type {string[]} */
  const flags = settings.get("flags", []);
  return new vscode.DebugAdapterExecutable(command, ["dap", ...flags], { cwd: folder });
}

/**
 * Reads the setting omlvm.path. VS Code leaves it to each extension to expand its settings.
 * @param {string} setting
 * @param {string | undefined} folder
 * @returns {string} an absolute path, or a name to look for on PATH
 */
function commandFor(setting, folder) {
  const expanded = setting.replace(/^~(?=[\\/])/, () => os.homedir()).replace("${workspaceFolder}", () => folder ?? ".");
  return path.basename(expanded) === expanded ? expanded : path.resolve(folder ?? ".", expanded);
}

/** @param {vscode.ExtensionContext} context */
exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugConfigurationProvider("omlvm", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("omlvm", { createDebugAdapterDescriptor }),
  );
};
