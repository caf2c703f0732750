package dev.tdb.cli.internal.args;

import dev.tdb.cli.internal.user.Failure;
import org.jspecify.annotations.Nullable;

/** Every option of qemu-user that shapes a run, with its variable, and tdb's option for it or why there is none. */
public enum QemuOption {
    GDB("-g", "QEMU_GDB", Option.GDB),
    LD_PREFIX("-L", "QEMU_LD_PREFIX", Option.SYSROOT),
    STACK_SIZE("-s", "QEMU_STACK_SIZE", Option.STACK_SIZE),
    CPU("-cpu", "QEMU_CPU", Option.CPU),
    SET_ENV("-E", "QEMU_SET_ENV", Option.SET_ENV),
    UNSET_ENV("-U", "QEMU_UNSET_ENV", Option.UNSET_ENV),
    ARGV0("-0", "QEMU_ARGV0", Option.ARGV0),
    UNAME("-r", "QEMU_UNAME", Option.UNAME),
    RAND_SEED("-seed", "QEMU_RAND_SEED", Option.RANDOM_SEED),
    LOG("-d", "QEMU_LOG", Option.LOG),
    LOG_FILENAME("-D", "QEMU_LOG_FILENAME", Option.LOG_FILE),
    STRACE("-strace", "QEMU_STRACE", Option.STRACE),
    SINGLESTEP("-singlestep", "QEMU_SINGLESTEP", Option.SINGLESTEP),
    ONE_INSN_PER_TB("-one-insn-per-tb", "QEMU_ONE_INSN_PER_TB", Option.SINGLESTEP),
    TB_SIZE("-tb-size", "QEMU_TB_SIZE", Option.TB_SIZE),

    GUEST_BASE("-B", "QEMU_GUEST_BASE", "a program's addresses do not depend on the host's"),
    RESERVED_VA("-R", "QEMU_RESERVED_VA", "a program has its ABI's address space, whatever the host's"),
    PAGESIZE("-p", "QEMU_PAGESIZE", "a program's pages do not depend on the host's"),
    RTSIG_MAP("-t", "QEMU_RTSIG_MAP", "a program's signals are not the host's"),
    DFILTER("-dfilter", "QEMU_DFILTER", "it keeps no log by address"),
    TRACE("-trace", "QEMU_TRACE", "it has none of qemu's trace events"),
    PLUGIN("-plugin", "QEMU_PLUGIN", "it loads only its own plug-ins, with 'tdb run --plugin'"),
    PERFMAP("-perfmap", "QEMU_PERFMAP", "it writes nothing for perf, but --report shows the hot code"),
    JITDUMP("-jitdump", "QEMU_JITDUMP", "it writes nothing for perf, but --report shows the hot code");

    private final String word;
    private final String variable;
    private final @Nullable Option meaning;
    private final String objection;

    QemuOption(String word, String variable, Option meaning) {
        this(word, variable, meaning, "");
    }

    QemuOption(String word, String variable, String objection) {
        this(word, variable, null, objection);
    }

    QemuOption(String word, String variable, @Nullable Option meaning, String objection) {
        this.word = word;
        this.variable = variable;
        this.meaning = meaning;
        this.objection = objection;
    }

    /** The one that a word names, with one dash or two. */
    public static @Nullable QemuOption named(String word) {
        String name = word.startsWith("--") ? word.substring(1) : word;
        for (QemuOption option : values()) {
            if (option.word.equals(name)) {
                return option;
            }
        }
        return null;
    }

    public String word() {
        return word;
    }

    public String variable() {
        return variable;
    }

    public boolean hasMeaning() {
        return meaning != null;
    }

    /** tdb's option for it. One that has none is refused, under the name by which it was {@code given}. */
    public Option meaning(String given) {
        if (meaning == null) {
            throw new Failure(refusal(given));
        }
        return meaning;
    }

    String refusal(String given) {
        return "qemu's " + given + " has no meaning for tdb: " + objection;
    }
}
