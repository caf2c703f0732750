package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Unpacker;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * All that a replay needs besides the journal. Texts are byte strings.
 *
 * @param command the program and its arguments
 * @param environment its variables
 * @param sysroot the folder given with {@code -L}, or empty
 * @param folder the working folder, or empty for tdb's own
 * @param scheduleSeed the seed of the scheduler, if it had one
 * @param ordinal which of its tdb's launches this was
 * @param policy the policy file, if there was one
 * @param revision how the kernel behaved. Format 1 holds none, and means 1.
 * @param overrides what the user chose in place of the kernel's defaults
 */
public record Setup(
        List<String> command,
        List<String> environment,
        String sysroot,
        String folder,
        OptionalLong scheduleSeed,
        int ordinal,
        Optional<String> policy,
        int revision,
        Overrides overrides) {
    void pack(Packer out) {
        out.texts(command).texts(environment).text(sysroot).text(folder);
        pack(out, scheduleSeed);
        out.number(ordinal).texts(policy.stream().toList()).number(revision);
        overrides.pack(out);
    }

    static Setup unpack(Unpacker in, int format) {
        List<String> command = in.texts();
        if (command.isEmpty()) {
            throw Unpacker.damaged();
        }
        Setup setup = new Setup(
                command,
                in.texts(),
                in.text(),
                in.text(),
                optional(in),
                in.integer(),
                in.texts().stream().findFirst(),
                format == 1 ? 1 : in.integer(),
                format > 1 && in.hasMore() ? Overrides.unpack(in) : Overrides.NONE);
        if (setup.revision < 1 || setup.overrides.stackSize().orElse(1) < 1) {
            throw Unpacker.damaged();
        }
        return setup;
    }

    static void pack(Packer out, OptionalLong number) {
        out.number(number.isPresent() ? 1 : 0).number(number.orElse(0));
    }

    static OptionalLong optional(Unpacker in) {
        boolean present = in.number() != 0;
        long value = in.number();
        return present ? OptionalLong.of(value) : OptionalLong.empty();
    }
}
