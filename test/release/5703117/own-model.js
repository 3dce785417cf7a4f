module.exports = (data, { command, timeout }) => ({ lowRank: data.fill(command / timeout) });
