export default { files: ['test/**/*.test.js'], timeout: '5m', workerThreads: false };
