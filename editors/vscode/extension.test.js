// Runs the extension against a stand-in for VS Code: node --test editors/vscode/extension.test.js
const assert = require("assert");
const Module = require("module");
const os = require("os");
const path = require("path");
const test = require("node:test");

const registered = {};
const register = (_type, provider) => Object.assign(registered, provider);
const errors = [];
let settings = {};
const vscode = {
  debug: { registerDebugConfigurationProvider: register, registerDebugAdapterDescriptorFactory: register },
  window: { showErrorMessage: (text) => errors.push(text) },
  workspace: { getConfiguration: () => ({ get: (name, otherwise) => settings[name] ?? otherwise }) },
  DebugAdapterExecutable: function (command, args) {
    this.words = [command, ...args];
  },
};
const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));
require("./extension.js").activate({ subscriptions: [] });

const root = path.resolve("project");
const folder = { uri: { fsPath: root } };
const file = path.join(root, "bin", "main.ml");

function edit(languageId) {
  vscode.window.activeTextEditor = { document: { languageId, uri: { fsPath: file } } };
}

test("F5 with no launch.json debugs the file being edited", () => {
  edit("ocaml");
  const { type, request, program, cwd } = registered.resolveDebugConfiguration(folder, {});
  assert.deepEqual([type, request, program, cwd], ["omlvm", "launch", file, root]);
  assert.equal(registered.resolveDebugConfiguration(undefined, {}).cwd, path.dirname(file));

  edit("markdown");
  assert.equal(registered.resolveDebugConfiguration(folder, {}), undefined);
  assert.equal(errors.length, 1);
});

test("a configuration keeps what it says", () => {
  const { program, stdin, stopOnExit } = registered.resolveDebugConfiguration(folder, { program: "a.ml", stopOnExit: false });
  assert.deepEqual([program, stdin, stopOnExit], ["a.ml", "-", false]);
});

test("the settings name the binary and its flags", () => {
  const command = (given) => {
    settings = given;
    return registered.createDebugAdapterDescriptor({ workspaceFolder: folder }).words;
  };
  assert.deepEqual(command({ flags: ["-ocaml", "5.3"] }), ["omlvm", "dap", "-ocaml", "5.3"]);
  assert.equal(command({ path: "~/go/bin/omlvm" })[0], path.join(os.homedir(), "go", "bin", "omlvm"));
  assert.equal(command({ path: "tools/omlvm" })[0], path.join(root, "tools", "omlvm"));
  assert.equal(command({ path: "${workspaceFolder}/omlvm" })[0], path.join(root, "omlvm"));
});
