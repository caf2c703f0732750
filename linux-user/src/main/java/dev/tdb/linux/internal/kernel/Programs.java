package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Identity;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.abi.Unaligned;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.loader.Image;
import dev.tdb.linux.internal.loader.Invocation;
import dev.tdb.linux.internal.loader.LoadException;
import dev.tdb.linux.internal.loader.Loader;
import dev.tdb.linux.internal.loader.Program;
import dev.tdb.linux.internal.program.HostProgram;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.AddressSpace;
import dev.tdb.linux.internal.task.AlternateStack;
import dev.tdb.linux.internal.task.Channel;
import dev.tdb.linux.internal.task.Credentials;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.ResourceLimits;
import dev.tdb.linux.internal.task.SignalAction;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.RunRequest;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Starts the first program, and replaces a process's program with another. */
public final class Programs {
    private static final int RANDOM_BYTES = 16;

    private final Kernel kernel;

    Programs(Kernel kernel) {
        this.kernel = kernel;
    }

    public void startFirst(Program program, Invocation invocation, ProcessFiles files) throws LoadException {
        Identity identity = kernel.identity();
        Credentials credentials = new Credentials(
                Credentials.Ids.of(identity.uid()), Credentials.Ids.of(identity.gid()), identity.groups());
        HostTraits traits = new HostTraits(kernel);
        ResourceLimits limits = traits.firstLimits();
        AddressSpace space = load(program, invocation, limits, credentials, null);
        LinuxProcess process = new LinuxProcess(kernel.world().firstPid, space, files, credentials);
        process.limits = limits;
        process.parentPid = identity.parentPid();
        process.group = identity.processGroup();
        process.session = identity.session();
        for (long left = identity.ignoredSignals(); left != 0; left &= left - 1) {
            Signal signal = Signal.ofHostNumber(Long.numberOfTrailingZeros(left) + 1);
            if (signal != null && process.bit(signal) != 0) {
                process.actions[process.table().number(signal)] = SignalAction.IGNORE;
            }
        }
        Task task = new Task(process.pid, process, initialState(space.image), invocation.commandName());
        task.born = kernel.clocks().birth();
        task.mask = traits.firstMask(process);
        World world = kernel.world();
        world.processes.put(process.pid, process);
        world.add(task);
        world.scheduler.switchTo(task, 0);
        kernel.observer().began(task);
    }

    /** Does what {@code execve} does, but for naming the task. If it fails, nothing has changed. */
    public void execute(Task task, Program program, Invocation invocation) throws LoadException {
        LinuxProcess process = task.process;
        AddressSpace space = load(program, invocation, process.limits, process.credentials, process.space.machine);
        leaveProgram(task);
        task.unaligned = program.abi().equals(process.abi()) ? task.unaligned : Unaligned.COMPLETE;
        process.space = space;
        process.files.mappings().sweep();
        process.credentials = process.credentials.afterExec();
        process.startTime = kernel.world().time;
        task.cpu = initialState(space.image);
        kernel.observer().began(task);
        if (kernel.reporter().wants(process, RunRequest.Report.EXEC)) {
            kernel.reporter().add(new Event.Executed(task.tid, space.image.executable()));
        }
        kernel.exits().releaseVfork(process);
    }

    /** Turns a process into the stand-in for a host program. */
    public void become(Task task, HostProgram program) {
        leaveProgram(task);
        task.process.hostProgram = program;
        task.process.timers.clear();
        kernel.signals().discard(task.process, -1);
        task.signalled = false;
        kernel.exits().releaseVfork(task.process);
    }

    private void leaveProgram(Task task) {
        LinuxProcess process = task.process;
        kernel.observer().leaving(process);
        for (Task other : List.copyOf(process.tasks)) {
            if (!other.equals(task)) {
                kernel.exits().release(other);
            }
        }
        kernel.futexes().abandon(task);
        kernel.world().tasks.remove(task.tid);
        task.tid = process.pid;
        kernel.world().tasks.put(task.tid, task);
        task.alternateStack = AlternateStack.NONE;
        task.callSetAside = null;
        process.hasExecuted = true;
        process.barriers = 0;
        process.capabilities = null;
        process.keepsCapabilities = false;
        process.dumpable |= !kernel.quirks().has(Quirk.PLAIN_CHILDREN);
        process.actions = process.actions.clone();
        for (int number = 0; number < process.actions.length; number++) {
            process.actions[number] = process.actions[number].ignores() ? SignalAction.IGNORE : SignalAction.DEFAULT;
        }
        process.timers.removeIf(timer -> timer.id >= 0);
        process.exitSignal = Signal.SIGCHLD;
        process.files.exec();
        kernel.scheduler().wakeAll(Channel.Of.IO);
    }

    private AddressSpace load(
            Program program,
            Invocation invocation,
            ResourceLimits limits,
            Credentials credentials,
            @Nullable Machine replaced)
            throws LoadException {
        byte[] random = new byte[RANDOM_BYTES];
        OptionalLong seed = kernel.overrides().randomSeed();
        if (seed.isPresent()) {
            new Random(seed.getAsLong()).nextBytes(random);
        } else {
            kernel.outside().random(random);
        }
        Loader.Context context = new Loader.Context(
                kernel.overrides().stackSize().orElse(limits.soft("RLIMIT_STACK")),
                credentials.user().real(),
                credentials.user().effective(),
                credentials.group().real(),
                credentials.group().effective(),
                random,
                kernel.quirks());
        Machine machine = kernel.machines().create(program.abi().isa(), replaced);
        Image image = new Loader(machine.memory(), program).load(invocation, context);
        return new AddressSpace(kernel.machines().announce(machine), image, image.heapStart());
    }

    private static CpuState initialState(Image image) {
        CpuState cpu = new CpuState();
        image.abi().start(cpu, image.entry(), image.stack());
        return cpu;
    }
}
