// Loaded before a command, to print the time and memory that it used as its last line of standard error.
process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())));
