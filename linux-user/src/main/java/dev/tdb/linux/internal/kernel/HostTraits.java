package dev.tdb.linux.internal.kernel;

import dev.tdb.host.internal.Identity;
import dev.tdb.linux.internal.abi.Signal;
import dev.tdb.linux.internal.program.Handover;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.ResourceLimits;
import dev.tdb.linux.internal.task.Task;
import java.util.ArrayList;
import java.util.List;

/** The limits and signal state that pass between a guest process and the host, at the start and at {@code execve}. */
public final class HostTraits {
    private final Identity identity;

    public HostTraits(Kernel kernel) {
        this.identity = kernel.identity();
    }

    /** What a host program inherits from a task. A limit that the guest has left alone is the host's own. */
    public Handover.Traits of(Task task) {
        LinuxProcess process = task.process;
        long ignored = 0;
        long blocked = 0;
        for (int number = 1; number <= Signal.LIMIT; number++) {
            Signal signal = Signal.ofHostNumber(number);
            if (signal != null && process.bit(signal) != 0) {
                ignored |= process.action(signal).ignores() ? 1L << (number - 1) : 0;
                blocked |= (task.mask & process.bit(signal)) != 0 ? 1L << (number - 1) : 0;
            }
        }
        ResourceLimits first = firstLimits();
        List<Long> limits = new ArrayList<>(identity.limits());
        for (int i = 0; 2 * i < limits.size(); i++) {
            ResourceLimits.Limit limit = process.limits.get(Identity.LIMIT_NAMES.get(i));
            ResourceLimits.Limit before = first.get(Identity.LIMIT_NAMES.get(i));
            if (limit.soft() != before.soft() || limit.hard() != before.hard()) {
                limits.set(2 * i, limit.soft());
                limits.set(2 * i + 1, limit.hard());
            }
        }
        return new Handover.Traits(
                ignored,
                blocked,
                limits,
                process.group == identity.processGroup() ? 0 : process.group,
                process.session == process.pid && process.pid != identity.session());
    }

    /** The host's limits, under tdb's ceilings. Those on memory would be the JVM's, and say nothing of a guest's. */
    ResourceLimits firstLimits() {
        ResourceLimits limits = ResourceLimits.DEFAULTS;
        for (int i = 0; 2 * i + 1 < identity.limits().size() && i < Identity.LIMIT_NAMES.size(); i++) {
            String name = Identity.LIMIT_NAMES.get(i);
            if (!name.equals("RLIMIT_AS") && !name.equals("RLIMIT_DATA") && !name.equals("RLIMIT_CPU")) {
                long hard =
                        least(identity.limits().get(2 * i + 1), limits.get(name).hard());
                limits = limits.with(
                        name, new ResourceLimits.Limit(least(identity.limits().get(2 * i), hard), hard));
            }
        }
        return limits;
    }

    /** The mask that the first thread starts with. */
    long firstMask(LinuxProcess process) {
        long mask = 0;
        for (long left = identity.blockedSignals(); left != 0; left &= left - 1) {
            Signal signal = Signal.ofHostNumber(Long.numberOfTrailingZeros(left) + 1);
            mask |= signal == null ? 0 : process.bit(signal);
        }
        return mask & ~process.unblockable();
    }

    private static long least(long one, long other) {
        return Long.compareUnsigned(one, other) < 0 ? one : other;
    }
}
