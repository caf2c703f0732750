package dev.tdb.linux.internal.abi;

import org.jspecify.annotations.Nullable;

/** Linux's signals, each with gdb's number and the usual host's. The guest's numbers are in its {@link AbiTable}. */
public enum Signal {
    SIGHUP(1, 1, Default.TERMINATE),
    SIGINT(2, 2, Default.TERMINATE),
    SIGQUIT(3, 3, Default.CORE),
    SIGILL(4, 4, Default.CORE),
    SIGTRAP(5, 5, Default.CORE),
    SIGABRT(6, 6, Default.CORE),
    SIGEMT(7, 7, Default.CORE),
    SIGFPE(8, 8, Default.CORE),
    SIGKILL(9, 9, Default.TERMINATE),
    SIGBUS(10, 7, Default.CORE),
    SIGSEGV(11, 11, Default.CORE),
    SIGSYS(12, 31, Default.CORE),
    SIGPIPE(13, 13, Default.TERMINATE),
    SIGALRM(14, 14, Default.TERMINATE),
    SIGTERM(15, 15, Default.TERMINATE),
    SIGURG(16, 23, Default.IGNORE),
    SIGSTOP(17, 19, Default.STOP),
    SIGTSTP(18, 20, Default.STOP),
    SIGCONT(19, 18, Default.IGNORE),
    SIGCHLD(20, 17, Default.IGNORE),
    SIGTTIN(21, 21, Default.STOP),
    SIGTTOU(22, 22, Default.STOP),
    SIGIO(23, 29, Default.TERMINATE),
    SIGXCPU(24, 24, Default.CORE),
    SIGXFSZ(25, 25, Default.CORE),
    SIGVTALRM(26, 26, Default.TERMINATE),
    SIGPROF(27, 27, Default.TERMINATE),
    SIGWINCH(28, 28, Default.IGNORE),
    SIGUSR1(30, 10, Default.TERMINATE),
    SIGUSR2(31, 12, Default.TERMINATE),
    SIGPWR(32, 30, Default.TERMINATE),
    SIGLOST(29, 30, Default.TERMINATE),
    SIGSTKFLT(143, 16, Default.TERMINATE),
    SIG32(32),
    SIG33(33),
    SIG34(34),
    SIG35(35),
    SIG36(36),
    SIG37(37),
    SIG38(38),
    SIG39(39),
    SIG40(40),
    SIG41(41),
    SIG42(42),
    SIG43(43),
    SIG44(44),
    SIG45(45),
    SIG46(46),
    SIG47(47),
    SIG48(48),
    SIG49(49),
    SIG50(50),
    SIG51(51),
    SIG52(52),
    SIG53(53),
    SIG54(54),
    SIG55(55),
    SIG56(56),
    SIG57(57),
    SIG58(58),
    SIG59(59),
    SIG60(60),
    SIG61(61),
    SIG62(62),
    SIG63(63),
    SIG64(64);

    /** The highest number. */
    public static final int LIMIT = 64;

    /** What a signal does when it has no handler. */
    public enum Default {
        TERMINATE,
        CORE,
        IGNORE,
        STOP;

        public boolean isFatal() {
            return this == TERMINATE || this == CORE;
        }
    }

    private final int gdbNumber;
    private final int hostNumber;
    private final Default byDefault;

    Signal(int gdbNumber, int hostNumber, Default byDefault) {
        this.gdbNumber = gdbNumber;
        this.hostNumber = hostNumber;
        this.byDefault = byDefault;
    }

    /** gdb numbers the real-time signals 33 to 63 in a row, and gave 32 and 64 their numbers later. */
    Signal(int realTime) {
        this(realTime == 32 ? 77 : realTime == LIMIT ? 78 : realTime + 12, realTime, Default.TERMINATE);
    }

    public static @Nullable Signal ofGdbNumber(int number) {
        for (Signal signal : values()) {
            if (signal.gdbNumber == number) {
                return signal;
            }
        }
        return null;
    }

    public static @Nullable Signal ofHostNumber(int number) {
        // SIGEMT borrows the number of SIGBUS, since hosts lack it.
        for (Signal signal : values()) {
            if (signal.hostNumber == number && signal != SIGEMT) {
                return signal;
            }
        }
        return null;
    }

    public int gdbNumber() {
        return gdbNumber;
    }

    /** Its number on x86, Arm and RISC-V. */
    public int hostNumber() {
        return hostNumber;
    }

    public Default byDefault() {
        return byDefault;
    }

    /** Whether several may be queued at once. */
    public boolean isRealTime() {
        return compareTo(SIG32) >= 0;
    }

    int realTimeNumber() {
        return hostNumber;
    }
}
