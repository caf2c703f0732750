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
        String hostName) {
    public byte[] pack() {
        Packer out = new Packer().number(groups.size());
        for (int group : groups) {
            out.number(group);
        }
        out.number(pid).number(parentPid).number(processGroup).number(session);
        out.number(uid).number(gid).number(umask).number(ignoredSignals);
        return out.text(folder).text(hostName).toBytes();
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
                in.text());
    }
}
