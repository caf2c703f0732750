package dev.tdb.linux.internal.kernel;

import static dev.tdb.linux.internal.kernel.ToyKernel.DATA;
import static dev.tdb.linux.internal.kernel.ToyKernel.WAITS;
import static dev.tdb.linux.internal.kernel.ToyKernel.put;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.quirk.Quirks;
import dev.tdb.linux.internal.state.Copier;
import dev.tdb.linux.internal.task.Task;
import dev.tdb.linux.internal.task.World;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Waits, signals, children and checkpoints, on a fake host and with no guest code. */
class KernelTest {
    private static final long SECOND = Clocks.SECOND;
    private static final int SIGUSR1 = 10;
    private static final int SIGALRM = 14;
    private static final int SIGCHLD = 17;
    private static final int THREAD = 0x1_0900;
    private static final int WCLONE = 0x8000_0000;
    private static final long RESULTS = DATA + 512;

    private final ToyKernel toy = new ToyKernel();
    private final Task first = toy.first();

    @Test
    void aSleepEndsAtItsDeadlineAndNotBefore() {
        assertThat(toy.call(first, "nanosleep", put(first, DATA, 2, 0))).isEqualTo(WAITS);
        toy.pass(2 * SECOND - 1);
        assertThat(toy.resume(first)).isEqualTo(WAITS);
        toy.pass(1);
        assertThat(toy.resume(first)).isZero();
    }

    @Test
    void anAlarmTellsWhatWasLeftOfTheOneBefore() {
        block(first, SIGALRM);
        toy.call(first, "alarm", 10);
        toy.pass(3 * SECOND);
        assertThat(toy.call(first, "alarm", 1)).isEqualTo(7);
        assertThat(takeSignal(first, SIGALRM)).isEqualTo(WAITS);
        toy.pass(SECOND);
        assertThat(toy.resume(first)).isEqualTo(SIGALRM);
    }

    @Test
    void aFutexWakesItsOldestWaiterAndTimesOutTheOther() {
        Task older = toy.task(toy.call(first, "clone", THREAD));
        Task newer = toy.task(toy.call(first, "clone", THREAD));
        assertThat(toy.call(older, "futex", DATA, 0, 0)).isEqualTo(WAITS);
        assertThat(toy.call(newer, "futex", DATA, 0, 0, put(first, RESULTS, 1, 0)))
                .isEqualTo(WAITS);
        assertThat(toy.call(first, "futex", DATA, 1, 1)).isEqualTo(1);
        assertThat(toy.resume(older)).isZero();
        assertThat(toy.resume(newer)).isEqualTo(WAITS);
        toy.pass(SECOND);
        assertThat(toy.resume(newer)).isEqualTo(toy.error(Errno.ETIMEDOUT));
    }

    @Test
    void aSignalGoesToTheOldestThreadThatTakesIt() {
        Task second = toy.task(toy.call(first, "clone", THREAD));
        Task third = toy.task(toy.call(first, "clone", THREAD));
        block(first, SIGUSR1);
        toy.call(first, "kill", FakeHost.PID, SIGUSR1);
        assertThat(List.of(first.signalled, second.signalled, third.signalled)).containsExactly(false, true, false);
        block(second, SIGUSR1);
        assertThat(List.of(second.signalled, third.signalled)).containsExactly(false, true);
    }

    @Test
    void aChildsEndWakesItsParentWithItsStatusAndTime() {
        block(first, SIGCHLD);
        Task child = toy.task(toy.call(first, "fork"));
        assertThat(toy.call(first, "wait4", -1, DATA)).isEqualTo(WAITS);
        child.process.cpuTime.count(1);
        toy.kernel.world().unsettledInstructions = 1;
        toy.host.processorTime = 3 * SECOND;
        toy.call(child, "exit", 7);
        assertThat(toy.resume(first)).isEqualTo(child.tid);
        assertThat(first.memory().load(DATA, Integer.BYTES)).isEqualTo(7 << 8);
        assertThat(takeSignal(first, SIGCHLD)).isEqualTo(SIGCHLD);
        assertThat(toy.table.layout("siginfo").read(first.memory(), RESULTS).get("si_utime"))
                .isEqualTo(300);
        assertThat(toy.call(first, "wait4", -1)).isEqualTo(toy.error(Errno.ECHILD));
    }

    @Test
    void aPidfdBecomesReadableWhenItsProcessEnds() {
        Task child = toy.task(toy.call(first, "fork"));
        long descriptor = toy.call(first, "pidfd_open", child.tid);
        assertThat(toy.call(first, "poll", put(first, DATA, 1L << 32 | descriptor), 1, -1))
                .isEqualTo(WAITS);
        toy.call(child, "exit");
        assertThat(toy.resume(first)).isEqualTo(1);
    }

    @Test
    void anotherUserIsKeptFromProcessesAndSemaphores() {
        long set = toy.call(first, "semget", 0, 1, 0644);
        Task child = toy.task(toy.call(first, "fork"));
        toy.call(child, "setuid", 1000);
        assertThat(toy.call(child, "kill", FakeHost.PID, 0)).isEqualTo(toy.error(Errno.EPERM));
        assertThat(toy.call(first, "kill", child.tid, 0)).isZero();
        assertThat(toy.call(child, "semop", set, put(child, DATA, 0), 1)).isZero();
        assertThat(toy.call(child, "semop", set, put(child, DATA, 1 << 16), 1)).isEqualTo(toy.error(Errno.EACCES));
        assertThat(toy.call(child, "semctl", set)).isEqualTo(toy.error(Errno.EPERM));
    }

    @Test
    void aRestoredCheckpointWaitsAgain() {
        Task child = toy.task(toy.call(first, "fork"));
        toy.call(first, "wait4", -1);
        World saved = new Copier().copy(toy.kernel.world());
        toy.call(child, "exit");
        assertThat(toy.resume(first)).isEqualTo(child.tid);

        toy.kernel.setWorld(saved);
        assertThat(toy.resume(toy.first())).isEqualTo(WAITS);
        toy.call(toy.task(child.tid), "exit");
        assertThat(toy.resume(toy.first())).isEqualTo(child.tid);
    }

    @Test
    void theFirstRevisionKeepsItsQuirksAndAsksTheHostNothingNew() {
        ToyKernel old = new ToyKernel(new Quirks(1));
        for (ToyKernel each : List.of(toy, old)) {
            each.host.asked.clear();
            each.call(each.task(each.call(each.first(), "clone", 0)), "exit");
        }
        assertThat(old.host.asked).isEmpty();
        assertThat(old.call(old.first(), "wait4", -1)).isPositive();
        assertThat(toy.call(first, "wait4", -1)).isEqualTo(toy.error(Errno.ECHILD));
        assertThat(toy.call(first, "wait4", -1, 0, WCLONE)).isPositive();

        assertThat(old.call(old.first(), "pidfd_open", FakeHost.PID)).isEqualTo(old.error(Errno.ENOSYS));
        assertThat(old.call(old.first(), "getrandom", DATA, 4, 6)).isEqualTo(4);
        assertThat(toy.call(first, "getrandom", DATA, 4, 6)).isEqualTo(toy.error(Errno.EINVAL));

        old.call(old.first(), "getrlimit", 4, DATA);
        toy.call(first, "setrlimit", 4, put(first, DATA, 0, -1));
        toy.call(first, "getrlimit", 4, DATA);
        assertThat(old.first().memory().load(DATA + Long.BYTES, Long.BYTES)).isEqualTo(-1);
        assertThat(first.memory().load(DATA + Long.BYTES, Long.BYTES)).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void anUnknownCallAndABadAddressAreErrors() {
        assertThat(toy.call(first, "nonsense")).isEqualTo(toy.error(Errno.ENOSYS));
        assertThat(toy.call(first, "nanosleep", 8)).isEqualTo(toy.error(Errno.EFAULT));
    }

    private void block(Task task, int signal) {
        toy.call(task, "rt_sigprocmask", 0, put(task, RESULTS, 1L << (signal - 1)), 0, Long.BYTES);
    }

    private long takeSignal(Task task, int signal) {
        return toy.call(task, "rt_sigtimedwait", put(task, DATA, 1L << (signal - 1)), RESULTS, 0, Long.BYTES);
    }
}
