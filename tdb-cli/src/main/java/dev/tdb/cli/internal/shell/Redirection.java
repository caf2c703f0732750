package dev.tdb.cli.internal.shell;

import static dev.tdb.host.internal.OpenFlags.APPEND;
import static dev.tdb.host.internal.OpenFlags.CREATE;
import static dev.tdb.host.internal.OpenFlags.READ_ONLY;
import static dev.tdb.host.internal.OpenFlags.READ_WRITE;
import static dev.tdb.host.internal.OpenFlags.TRUNCATE;
import static dev.tdb.host.internal.OpenFlags.WRITE_ONLY;

import dev.tdb.cli.internal.user.Failure;
import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.host.internal.real.Redirections;
import dev.tdb.host.internal.sys.Sys;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One redirection, as in {@code 2>> log}. The number is that before the operator. */
public record Redirection(OptionalInt number, Operator operator, String target) {
    /** The usual limit on a process's descriptors. */
    private static final int DESCRIPTORS = 1024;

    /** These mean the program's descriptors. Opening one would give tdb's own. */
    private static final Pattern DESCRIPTOR_FILE = Pattern.compile("/(?:dev|proc/self)/fd/(\\d{1,9})");

    private static final List<String> STREAM_FILES = List.of("/dev/stdin", "/dev/stdout", "/dev/stderr");

    /** What bash has, but for here-documents. */
    public enum Operator {
        READ("<", READ_ONLY),
        READ_AND_WRITE("<>", READ_WRITE | CREATE),
        TEXT("<<<", READ_ONLY),
        COPY_INPUT("<&", READ_ONLY),
        WRITE(">", WRITE_ONLY | CREATE | TRUNCATE),
        CLOBBER(">|", WRITE_ONLY | CREATE | TRUNCATE),
        EXTEND(">>", WRITE_ONLY | CREATE | APPEND),
        COPY_OUTPUT(">&", WRITE_ONLY | CREATE | TRUNCATE),
        WRITE_BOTH("&>", WRITE_ONLY | CREATE | TRUNCATE),
        EXTEND_BOTH("&>>", WRITE_ONLY | CREATE | APPEND);

        private final String sign;
        private final int flags;

        Operator(String sign, int flags) {
            this.sign = sign;
            this.flags = flags;
        }

        static Optional<Operator> of(String sign) {
            return Stream.of(values()).filter(each -> each.sign.equals(sign)).findFirst();
        }
    }

    /** The file that it opens, if any, for a program that starts in this folder. */
    public Optional<String> file(String folder) {
        if (operator == Operator.TEXT || closes() || original().isPresent()) {
            return Optional.empty();
        }
        return Optional.of(
                folder.isEmpty() || target.isEmpty() || target.startsWith("/") ? target : folder + "/" + target);
    }

    public void apply(Redirections descriptors, String folder) {
        int own = number.orElse(operator.sign.startsWith("<") ? 0 : 1);
        boolean both = operator.sign.startsWith("&") || (operator == Operator.COPY_OUTPUT && own == 1 && !copies());
        try {
            if (own >= DESCRIPTORS || (operator.sign.endsWith("&") && !copies() && !both)) {
                throw Errno.EBADF.exception();
            }
            if (operator == Operator.TEXT) {
                descriptors.feed(own, ByteStrings.bytes(target + "\n"));
            } else if (closes()) {
                descriptors.remove(own);
            }
            original().ifPresent(original -> descriptors.duplicate(own, original));
            file(folder).ifPresent(path -> descriptors.open(own, path, operator.flags));
            if (both) {
                descriptors.duplicate(2, 1);
            }
        } catch (ErrnoException e) {
            throw new Failure("cannot redirect " + own + operator.sign + target + ": " + Sys.describe(e.errno()), e);
        }
    }

    private boolean copies() {
        return operator.sign.endsWith("&") && target.matches("-|\\d{1,9}");
    }

    private boolean closes() {
        return copies() && target.equals("-");
    }

    /** The descriptor that it makes a copy of, if any. */
    private OptionalInt original() {
        if (operator == Operator.TEXT || closes()) {
            return OptionalInt.empty();
        }
        if (STREAM_FILES.contains(target)) {
            return OptionalInt.of(STREAM_FILES.indexOf(target));
        }
        Matcher named = DESCRIPTOR_FILE.matcher(target);
        if (named.matches()) {
            return OptionalInt.of(Integer.parseInt(named.group(1)));
        }
        return copies() ? OptionalInt.of(Integer.parseInt(target)) : OptionalInt.empty();
    }
}
