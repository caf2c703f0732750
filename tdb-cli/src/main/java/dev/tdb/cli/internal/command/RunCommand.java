package dev.tdb.cli.internal.command;

import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.Option;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.cli.internal.user.Failure;
import dev.tdb.engine.internal.session.FreeRun;
import dev.tdb.host.internal.real.Stdio;
import dev.tdb.rsp.internal.RspServer.Start;
import dev.tdb.sdt.internal.system.GuestSystem;

/** {@code tdb run}: one program, alone or with a server for gdb. */
public final class RunCommand {
    private final Arguments arguments;
    private final Console console;

    public RunCommand(Arguments arguments, Console console) {
        this.arguments = arguments;
        this.console = console;
    }

    public int execute() {
        String address = arguments.value(Option.GDB).orElse(null);
        if (address == null && arguments.has(Option.NO_WAIT)) {
            throw new Failure("--no-wait needs -g PORT, to say where gdb may attach");
        }
        Stdio stdio = address == null ? Stdio.inherited() : Endpoint.stdioBeside(address);
        try (GuestLauncher launcher = new GuestLauncher(arguments, stdio, console)) {
            GuestSystem system = launcher.start(arguments.operands());
            Endpoint endpoint = address == null ? null : Endpoint.open(address).announce(console);
            boolean guarded = arguments.has(Option.WAIT_ON_CRASH);
            if (endpoint != null && arguments.has(Option.NO_WAIT)) {
                return serve(system, guarded ? Start.GUARDED : Start.RUNNING, endpoint, launcher);
            }
            if (endpoint != null && !guarded) {
                return serve(system, Start.WAITING, endpoint, launcher);
            }
            if (launcher.runAlone(system, guarded) == FreeRun.End.CRASHED) {
                endpoint = endpoint == null ? Endpoint.open("0").announce(console) : endpoint;
                return serve(system, Start.CRASHED, endpoint, launcher);
            }
            launcher.finish(system);
            return launcher.status();
        }
    }

    private int serve(GuestSystem system, Start start, Endpoint endpoint, GuestLauncher launcher) {
        try (Serving serving = new Serving(endpoint, launcher, arguments.operands(), console)) {
            serving.server().start(system, start);
            return serving.await(launcher::status);
        }
    }
}
