import { defineConfig } from 'vite';

export default defineConfig({
  // Relative, so that the pages work wherever a proxy puts them.
  base: './',
  build: {
    outDir: '../dist/web',
    emptyOutDir: true,
    // The Content-Security-Policy takes no inlined font.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
  },
});
