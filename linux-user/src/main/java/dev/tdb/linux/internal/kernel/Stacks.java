package dev.tdb.linux.internal.kernel;

import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.linux.internal.abi.SignalFrame;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.decode.CallFollower;
import dev.tdb.sdt.internal.decode.Following;
import dev.tdb.sdt.internal.isa.DebugView;
import dev.tdb.sdt.internal.isa.Frame;
import org.jspecify.annotations.Nullable;

/** Has the calls of traced processes followed, and tells their call stacks of the moves that the kernel makes. */
public final class Stacks {
    private final Kernel kernel;

    Stacks(Kernel kernel) {
        this.kernel = kernel;
    }

    /**
     * Starts or stops following the calls of a process, as it is now traced or not. A vfork child shares its machine.
     */
    public void follow(int pid) {
        LinuxProcess changed = kernel.world().processes.get(pid);
        if (changed == null) {
            return;
        }
        Machine machine = changed.space.machine;
        boolean traced = false;
        for (LinuxProcess process : kernel.world().processes.values()) {
            traced |= process.space.machine.equals(machine) && kernel.reporter().isTraced(process);
        }
        machine.setFollowing(traced ? Following.IN_COLD_CODE : Following.NOWHERE);
    }

    /** A fork or an exec gives a traced process a new machine. */
    void beforeRun(Task task) {
        Machine machine = task.process.space.machine;
        if (kernel.reporter().isTraced(task.process) && machine.follower() == null) {
            machine.setFollowing(Following.IN_COLD_CODE);
        }
    }

    void enterHandler(Task task, Guest guest, SignalFrame frame) {
        CallFollower follower = follower(task);
        if (follower == null) {
            task.process.abi().enterHandler(guest, frame);
            return;
        }
        Frame.Place interrupted = follower.placeOf(task.cpu);
        long[] registers = follower.registers(task.cpu);
        task.process.abi().enterHandler(guest, frame);
        follower.enteredHandler(task.cpu, interrupted, registers);
    }

    void diverted(Task task) {
        CallFollower follower = follower(task);
        if (follower != null) {
            follower.diverted(task.cpu);
        }
    }

    void setRegister(Task task, int number, long value) {
        DebugView view = task.process.space.machine.isa().debugView();
        CallFollower follower = follower(task);
        if (follower == null) {
            view.write(task.cpu, number, value);
        } else {
            follower.edit(task.cpu, task.previousStepTime, () -> view.write(task.cpu, number, value));
        }
    }

    private @Nullable CallFollower follower(Task task) {
        beforeRun(task);
        return task.process.space.machine.follower();
    }
}
