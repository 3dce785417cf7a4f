#!/usr/bin/env bash
# Runs a study through a one-node Slurm cluster on loopback, and compares its numbers with a local run's.
set -euo pipefail
cd "$(dirname "$0")/.."
bash .ci/apt-install slurmctld slurmd slurm-client munge
node scripts/setup.js
root=$PWD
htrpca=(node "$root/bin/htrpca.js")

work=$(mktemp -d)
chmod 755 "$work"
daemons=()
finish() {
  local status=$?
  if [ "$status" -ne 0 ]; then tail -n 20 "$work"/*.log >&2 || true; fi
  if [ "${#daemons[@]}" -gt 0 ]; then
    timeout 10 scancel --user="$(id -un)" || true
    kill "${daemons[@]}" || true
    wait
  fi
  rm -rf "$work"
}
trap finish EXIT

fail() {
  echo "slurm.sh: $*" >&2
  exit 1
}

# Repeats a command until it succeeds, for two minutes at most.
await() {
  local end=$((SECONDS + 120))
  until "$@"; do
    [ "$SECONDS" -lt "$end" ] || fail "gave up waiting for: $*"
    sleep 0.3
  done
}

free_port() {
  node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close(); })'
}

# The cluster has its own key, socket and ports, and so leaves any other on this machine alone.
start_cluster() {
  export SLURM_CONF="$work/slurm.conf"
  mkdir "$work/state" "$work/spool"
  cat >"$SLURM_CONF" <<CONF
ClusterName=htrpca
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=4
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=node Default=YES State=UP
CONF
  (umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
  munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" \
    --pid-file="$work/munge.pid" --seed-file="$work/munge.seed" 2>"$work/munged.log" &
  daemons+=($!)
  await test -S "$work/munge.socket"
  slurmctld -D 2>"$work/slurmctld.log" &
  daemons+=($!)
  slurmd -D -N node 2>"$work/slurmd.log" &
  daemons+=($!)
  await node_is_idle
}

node_is_idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }
queue_is() { [ "$(squeue --noheader --array --format=%T)" = "$1" ]; }

# Runs a sweep, and checks its exit code and a line of its output.
sweep() {
  local code=$1 text=$2 status=0
  shift 2
  timeout 300 "${htrpca[@]}" sweep study.yaml "$@" >sweep.txt 2>&1 || status=$?
  cat sweep.txt
  [ "$status" -eq "$code" ] || fail "exit code $status, not $code"
  grep -qF -- "$text" sweep.txt || fail "the sweep did not say: $text"
}

# The last two columns are the seconds and the message, which is quoted if it holds a comma.
without_seconds() { sed -E 's/,[^,]*(,("([^"]|"")*")?[^,"]*)$/\1/' "$1/results.csv"; }

same_as_local() {
  diff <(without_seconds local) <(without_seconds "$1")
  cmp local/summary.csv "$1/summary.csv"
}

start_cluster
folder="$work/it's a \"study\" \$(false) 100%a"
mkdir "$folder"
cd "$folder"

node -e '
  const row = (sensor) => Array.from({ length: 96 }, (_, step) => 50 + sensor + 20 * Math.sin((step * Math.PI) / 6));
  fs.writeFileSync("flows.csv", [0, 1, 2, 3].map(row).join("\n"));'
cat >gated.js <<'JS'
// Each sensor's mean. While there is a file named gate, seed 2 does not end, so that it can be cancelled.
const fs = require("node:fs");
module.exports = async (data, options, { seed }) => {
  while (seed === 2 && fs.existsSync("gate")) {
    fs.writeFileSync("gated", `${process.env.SLURM_ARRAY_JOB_ID}_${process.env.SLURM_ARRAY_TASK_ID}`);
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
  return { lowRank: data.mean("row").map((mean) => Array(data.columns).fill(mean)) };
};
JS
cat >study.yaml <<'YAML'
data: { file: flows.csv, period: 12 }
anomalies: { count: 4 }
models:
  - { model: ht-rpca, tau: [6, 12] }
  - { model: mean, module: gated.js }
seeds: [1, 2]
YAML
sweep 0 "6 computed" --out local

echo "-- in two arrays, with options for sbatch"
sweep 0 "6 computed" --out whole --slurm -- --time=5 --comment="it's mine"
same_as_local whole
[ "$(squeue --noheader --states=all --format='%F %l %k' | sort -u | grep -c " 5:00 it's mine$")" -eq 2 ] ||
  fail "sbatch did not get two arrays with the options"

echo "-- submit now, gather later"
sweep 0 "6 on Slurm" --out later --slurm --no-wait --runs-per-task 3
await queue_is ""
sweep 0 "6 already stored" --out later --gather
same_as_local later

echo "-- a model in Python, on labels"
bash "$root/.ci/apt-install" python3-numpy
cp "$root/templates/model.py" .
printf 'start,end,sensor\n30,33,1\n' >labels.csv
cat >python.yaml <<'YAML'
data: { file: flows.csv, labels: labels.csv, period: 12 }
anomalies: { count: 4 }
models: [{ model: svd, command: [/usr/bin/python3, model.py], rank: 1, timeout: 60 }]
YAML
"${htrpca[@]}" sweep python.yaml --out python-local
timeout 300 "${htrpca[@]}" sweep python.yaml --out python-slurm --slurm
cmp python-{local,slurm}/summary.csv

echo "-- Ctrl-C, and a cancelled task"
touch gate
"${htrpca[@]}" sweep study.yaml --out cancelled --slurm 2>stopped.txt &
waiting=$!
await test -s gated
await queue_is RUNNING
task=$(cat gated)
kill -INT "$waiting"
wait "$waiting" && fail "Ctrl-C gave exit code 0"
cat stopped.txt
grep -qE "scancel.* ${task%_*}\b" stopped.txt || fail "Ctrl-C did not say how to cancel job ${task%_*}"
sweep 3 "1 on Slurm" --out cancelled --gather
scancel "$task"
await queue_is ""
sweep 1 "Slurm task $task ended as CANCELLED" --out cancelled --gather
rm gate
sweep 0 "1 computed, 5 already stored" --out cancelled --slurm
same_as_local cancelled
echo "Slurm gave the local run's numbers."
