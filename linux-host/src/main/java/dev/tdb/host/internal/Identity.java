package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.List;

/**
 * Who and where the first guest process is.
 *
 * @param pid its process id
 * @param parentPid its parent's
 * @param processGroup its process group
 * @param session its session
 * @param uid the user
 * @param gid the user's group
 * @param groups the user's other groups
 * @param umask its first umask
 * @param ignoredSignals bit n - 1 for each generic signal n that it starts out ignoring
 * @param folder its first working folder, a byte string
 * @param hostName the machine's name
 * @param blockedSignals the same as {@code ignoredSignals}, for those that it starts out blocking
 * @param limits the soft and the hard value of each of {@link #LIMIT_NAMES} in turn; none in format 1
 */
public record Identity(
        int pid,
        int parentPid,
        int processGroup,
        int session,
        int uid,
        int gid,
        List<Integer> groups,
        int umask,
        long ignoredSignals,
        String folder,
        String hostName,
        long blockedSignals,
        List<Long> limits) {
    /** The resource limits, in the order of their generic numbers. */
    public static final List<String> LIMIT_NAMES = List.of(
            "RLIMIT_CPU",
            "RLIMIT_FSIZE",
            "RLIMIT_DATA",
            "RLIMIT_STACK",
            "RLIMIT_CORE",
            "RLIMIT_RSS",
            "RLIMIT_NPROC",
            "RLIMIT_NOFILE",
            "RLIMIT_MEMLOCK",
            "RLIMIT_AS",
            "RLIMIT_LOCKS",
            "RLIMIT_SIGPENDING",
            "RLIMIT_MSGQUEUE",
            "RLIMIT_NICE",
            "RLIMIT_RTPRIO",
            "RLIMIT_RTTIME");

    public byte[] pack() {
        Packer out = new Packer().number(groups.size());
        for (int group : groups) {
            out.number(group);
        }
        out.number(pid).number(parentPid).number(processGroup).number(session);
        out.number(uid).number(gid).number(umask).number(ignoredSignals);
        out.text(folder).text(hostName).number(blockedSignals).number(limits.size());
        for (long limit : limits) {
            out.number(limit);
        }
        return out.toBytes();
    }

    static Identity unpack(Unpacker in) {
        List<Integer> groups = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            groups.add(in.integer());
        }
        return new Identity(
                in.integer(),
                in.integer(),
                in.integer(),
                in.integer(),
                in.integer(),
                in.integer(),
                List.copyOf(groups),
                in.integer(),
                in.number(),
                in.text(),
                in.text(),
                in.hasMore() ? in.number() : 0,
                limits(in));
    }

    private static List<Long> limits(Unpacker in) {
        List<Long> limits = new ArrayList<>();
        for (int left = in.hasMore() ? in.count() : 0; left > 0; left--) {
            limits.add(in.number());
        }
        return List.copyOf(limits);
    }
}
