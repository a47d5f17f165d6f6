import { EventEmitter } from "node:events";
import { expect, it, onTestFinished, vi } from "vitest";
import { watch } from "../../cli/watch/parent.ts";

const mocks = vi.hoisted(() => ({ fork: vi.fn() }));
vi.mock("node:child_process", () => mocks);

it("asks its run to stop on Windows, where a signal would kill it", async () => {
  const child = Object.assign(new EventEmitter(), {
    connected: true,
    kill: vi.fn(),
    send: vi.fn(() => setImmediate(() => child.emit("exit"))),
  });
  mocks.fork.mockReturnValue(child);
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  const listen = vi.spyOn(process, "on").mockReturnValue(process);
  onTestFinished(() => {
    process.exitCode = undefined;
  });
  const watching = watch();
  listen.mock.calls.find(([name]) => name === "SIGINT")[1]();
  await watching;
  expect(child.send.mock.calls.map(([message]) => message)).toEqual(["interrupt"]);
  expect(child.kill).not.toHaveBeenCalled();
  expect(process.exitCode).toBe(130);
});
