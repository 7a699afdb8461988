import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vite";

// Vite gathers the notices of scripts, but not of fonts.
const fontLicence: Plugin = {
  name: "font-licence",
  generateBundle() {
    const source = readFileSync(new URL("node_modules/@fontsource-variable/inter/LICENSE", import.meta.url));
    this.emitFile({ type: "asset", fileName: "licences-font.txt", source });
  },
};

export default defineConfig({
  plugins: [fontLicence],
  build: {
    target: "es2022",
    license: { fileName: "licences.txt" },
    // The content security policy allows files from the server and nothing inline.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    rolldownOptions: {
      output: {
        codeSplitting: {
          groups: [
            // This loads only with the screen that needs it.
            { name: "three", test: /node_modules\/three\// },
            { name: "libraries", test: /node_modules/ },
          ],
        },
      },
    },
  },
});
