// Runs a project in Godot's build for the web, without a browser or a window.
//
//     node godot_in_node.mjs ENGINE_FOLDER PROJECT_FOLDER

import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";

const [engine, project] = process.argv.slice(2);

// As much of a page as Godot touches while it is headless.
const page = vm.createContext({
    console,
    crypto,
    performance,
    setTimeout,
    clearTimeout,
    TextDecoder,
    TextEncoder,
    WebAssembly,
    document: {},
    navigator: { userAgent: "" },
    alert: console.error,
    requestAnimationFrame: (frame) => setTimeout(frame),
});
page.window = page;
vm.runInContext(fs.readFileSync(path.join(engine, "index.js"), "utf8"), page);

const code = await WebAssembly.compile(fs.readFileSync(path.join(engine, "index.wasm")));
const godot = await page.Godot({
    print: console.log,
    printErr: console.error,
    instantiateWasm: (imports, done) => WebAssembly.instantiate(code, imports).then(done),
});

await godot.initFS([]);
godot.initConfig({ canvas: { style: {} }, canvasResizePolicy: 0, locale: "en", onExit: process.exit });
for (const name of fs.readdirSync(project, { recursive: true })) {
    const file = path.join(project, name);
    if (fs.statSync(file).isFile()) {
        godot.copyToFS(`/${name}`, fs.readFileSync(file));
    }
}
godot.callMain(["--headless"]);
