// A one-node Slurm cluster on loopback, with its own state, key and ports. Needs root.
import { hostname } from "node:os";
import { until } from "./sweeps.ts";

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Starts the daemons. `env` points Slurm's commands at them, and `call` runs one. */
export async function startSlurm() {
  const folder = Deno.makeTempDirSync({ prefix: "slurm-" }), host = hostname().split(".")[0];
  Deno.chmodSync(folder, 0o755);
  Deno.writeFileSync(`${folder}/key`, crypto.getRandomValues(new Uint8Array(128)), { mode: 0o600 });
  Deno.writeTextFileSync(
    `${folder}/slurm.conf`,
    `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${freePort()}
SlurmdPort=${freePort()}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=${folder}/munge.socket
SlurmUser=root
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=${host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=small Nodes=${host} Default=YES State=UP
`,
  );
  const env = { SLURM_CONF: `${folder}/slurm.conf` };
  const daemon = (command, ...args) =>
    new Deno.Command(command, { args, env, stdout: "null", stderr: "null" }).spawn();
  const call = async (command, ...args) =>
    new TextDecoder().decode((await new Deno.Command(command, { args, env }).output()).stdout)
      .trim();
  const files = ["key", "pid", "log", "seed"].map((name) => `--${name}-file=${folder}/${name}`);

  await using stack = new AsyncDisposableStack();
  stack.defer(() => Deno.removeSync(folder, { recursive: true }));
  stack.use(
    daemon(
      "/usr/sbin/munged",
      "--foreground",
      "--force",
      `--socket=${folder}/munge.socket`,
      ...files,
    ),
  );
  await until(() => Deno.stat(`${folder}/munge.socket`).catch(() => false));
  stack.use(daemon("/usr/sbin/slurmctld", "-D"));
  stack.use(daemon("/usr/sbin/slurmd", "-D"));
  await until(async () => await call("sinfo", "--noheader", "--format=%T") === "idle");
  stack.defer(async () => {
    await call("scancel", "--me");
    await until(async () => await call("squeue", "--noheader") === "");
  });
  const running = stack.move();
  return { env, call, [Symbol.asyncDispose]: () => running.disposeAsync() };
}
