package dev.tdb.host.internal.recording;

import dev.tdb.host.internal.Packer;
import dev.tdb.host.internal.Unpacker;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What the user has chosen in place of what the kernel would give a program. Texts are byte strings.
 *
 * @param firstArgument the first program's {@code argv[0]}
 * @param release the release that {@code uname} tells
 * @param stackSize the limit that main stacks are made for
 * @param randomSeed what decides the bytes of {@code AT_RANDOM}
 */
public record Overrides(
        Optional<String> firstArgument, Optional<String> release, OptionalLong stackSize, OptionalLong randomSeed) {
    public static final Overrides NONE =
            new Overrides(Optional.empty(), Optional.empty(), OptionalLong.empty(), OptionalLong.empty());

    void pack(Packer out) {
        out.texts(firstArgument.stream().toList()).texts(release.stream().toList());
        Setup.pack(out, stackSize);
        Setup.pack(out, randomSeed);
    }

    static Overrides unpack(Unpacker in) {
        return new Overrides(
                in.texts().stream().findFirst(),
                in.texts().stream().findFirst(),
                Setup.optional(in),
                Setup.optional(in));
    }
}
