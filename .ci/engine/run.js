// Runs `main.rs`, compiled to WebAssembly. An overflow of either stack throws.
const { readFileSync } = require("node:fs");

const program = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(process.argv[2])));
const failed = program.exports.main(0, 0);
if (failed !== 0) {
    throw new Error(`case ${failed} of main.rs, counted from 1, has a wrong result`);
}
console.log("ok");
