package dev.tdb.host.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * All that a host program starts with. Texts are byte strings, and masks have bit n - 1 for each generic signal n.
 *
 * @param arguments its arguments, from its own name on
 * @param environment its variables
 * @param folder its working folder
 * @param umask its umask
 * @param descriptors what it has open, by number
 * @param ignoredSignals the signals that it ignores
 * @param blockedSignals the signals that it blocks
 * @param limits the soft and the hard value of each of {@link Identity#LIMIT_NAMES} in turn
 * @param leads what it leads
 * @param terminal the descriptor of its own session's terminal, or -1
 */
public record ProgramStart(
        List<String> arguments,
        List<String> environment,
        HostPath folder,
        int umask,
        SortedMap<Integer, Lent> descriptors,
        long ignoredSignals,
        long blockedSignals,
        List<Long> limits,
        Leads leads,
        int terminal) {
    /**
     * Something open that the program shares with the guest.
     *
     * @param handle its handle
     * @param flags a sum of {@link OpenFlags}
     */
    public record Lent(int handle, int flags) {}

    /** What a program leads. Recordings depend on the order. */
    public enum Leads {
        NOTHING,
        SESSION,
        GROUP
    }

    byte[] pack() {
        Packer out = new Packer().texts(arguments).texts(environment);
        out.number(folder.folder()).text(folder.relative()).number(umask).number(descriptors.size());
        descriptors.forEach(
                (number, lent) -> out.number(number).number(lent.handle()).number(lent.flags()));
        out.number(ignoredSignals).number(blockedSignals).number(limits.size());
        limits.forEach(out::number);
        return out.number(leads.ordinal()).number(terminal).toBytes();
    }

    public static ProgramStart unpack(Unpacker in) {
        List<String> arguments = in.texts();
        List<String> environment = in.texts();
        HostPath folder = new HostPath(in.integer(), in.text(), "");
        int umask = in.integer();
        SortedMap<Integer, Lent> descriptors = new TreeMap<>();
        for (int left = in.count(); left > 0; left--) {
            descriptors.put(in.integer(), new Lent(in.integer(), in.integer()));
        }
        long ignored = in.number();
        long blocked = in.number();
        List<Long> limits = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            limits.add(in.number());
        }
        return new ProgramStart(
                arguments,
                environment,
                folder,
                umask,
                descriptors,
                ignored,
                blocked,
                limits,
                Leads.values()[in.integer()],
                in.integer());
    }
}
