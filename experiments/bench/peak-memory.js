// Loaded before a timed command, to print its peak memory in kB as its last line.
process.on("exit", () => console.log(String(process.resourceUsage().maxRSS)));
