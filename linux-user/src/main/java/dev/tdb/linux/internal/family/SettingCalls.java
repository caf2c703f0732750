package dev.tdb.linux.internal.family;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.call.Checks;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.kernel.Family;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.quirk.Quirk;
import dev.tdb.linux.internal.task.Capabilities;
import dev.tdb.linux.internal.task.LinuxProcess;
import dev.tdb.linux.internal.task.Task;
import java.util.Arrays;

/** The small settings of a process and its threads. */
public final class SettingCalls implements Family {
    private static final int NAME_BYTES = 16;
    private static final int PR_SET_PDEATHSIG = 1;
    private static final int PR_GET_PDEATHSIG = 2;
    private static final int PR_GET_DUMPABLE = 3;
    private static final int PR_SET_DUMPABLE = 4;
    private static final int PR_SET_NAME = 15;
    private static final int PR_GET_NAME = 16;
    private static final int PR_SET_TIMERSLACK = 29;
    private static final int PR_GET_TIMERSLACK = 30;
    private static final int PR_SET_CHILD_SUBREAPER = 36;
    private static final int PR_GET_CHILD_SUBREAPER = 37;
    private static final int PR_SET_NO_NEW_PRIVS = 38;
    private static final int PR_GET_NO_NEW_PRIVS = 39;
    private static final int PR_GET_KEEPCAPS = 7;
    private static final int PR_SET_KEEPCAPS = 8;
    private static final int PR_GET_TIMING = 13;
    private static final int PR_GET_SECCOMP = 21;
    private static final int PR_CAPBSET_READ = 23;
    private static final int PR_GET_SECUREBITS = 27;
    private static final int PR_GET_TID_ADDRESS = 40;
    private static final int PR_SET_THP_DISABLE = 41;
    private static final int PR_GET_THP_DISABLE = 42;
    private static final int SECURE_KEEP_CAPS = 16;

    @Override
    public long serve(KernelCall call) {
        return switch (call.name()) {
            case "prctl" -> prctl(call);
            case "personality" -> personality(call.process(), call.intArg(0));
            default -> KernelCall.UNKNOWN;
        };
    }

    private static long personality(LinuxProcess process, int wanted) {
        int old = process.personality;
        if (wanted != -1) {
            process.personality = wanted;
        }
        return old;
    }

    private static long prctl(KernelCall call) {
        LinuxProcess process = call.process();
        int option = call.intArg(0);
        if (option >= PR_SET_NO_NEW_PRIVS && option != PR_GET_TID_ADDRESS) {
            boolean sets = option == PR_SET_NO_NEW_PRIVS || option == PR_SET_THP_DISABLE;
            Checks.require(call, (sets || call.arg(1) == 0) && (call.arg(2) | call.arg(3) | call.arg(4)) == 0);
        }
        return switch (call.intArg(0)) {
            case PR_GET_DUMPABLE -> process.dumpable ? 1 : 0;
            case PR_GET_NO_NEW_PRIVS -> process.noNewPrivileges ? 1 : 0;
            case PR_GET_TIMERSLACK -> call.task().timerSlack;
            default -> control(call, process, call.arg(1));
        };
    }

    private static long control(KernelCall call, LinuxProcess process, long value) {
        switch (call.intArg(0)) {
            case PR_SET_NAME -> call.task().name = readName(call, value);
            case PR_GET_NAME -> call.writeBytes(value, Arrays.copyOf(ByteStrings.bytes(call.task().name), NAME_BYTES));
            case PR_SET_PDEATHSIG -> {
                if (value != 0 && call.table().signal((int) value) == null) {
                    throw Errno.EINVAL.exception();
                }
                process.orphanSignal = call.table().signal((int) value);
            }
            case PR_GET_PDEATHSIG ->
                call.writeInt(
                        value, process.orphanSignal == null ? 0 : call.table().number(process.orphanSignal));
            case PR_SET_TIMERSLACK -> call.task().timerSlack = value == 0 ? Task.DEFAULT_TIMER_SLACK : value;
            case PR_SET_DUMPABLE -> {
                Arguments.require(value == 0 || value == 1);
                process.dumpable = value == 1;
            }
            case PR_SET_CHILD_SUBREAPER -> process.subreaper = value != 0;
            case PR_GET_CHILD_SUBREAPER -> call.writeInt(value, process.subreaper ? 1 : 0);
            case PR_SET_NO_NEW_PRIVS -> {
                Arguments.require(value == 1);
                process.noNewPrivileges = true;
            }
            default -> {
                Arguments.require(!call.has(Quirk.FEWER_PROCESS_CALLS));
                return controlRarely(call, process, value);
            }
        }
        return 0;
    }

    private static long controlRarely(KernelCall call, LinuxProcess process, long value) {
        return switch (call.intArg(0)) {
            case PR_GET_TIMING, PR_GET_SECCOMP -> 0;
            case PR_GET_KEEPCAPS -> process.keepsCapabilities ? 1 : 0;
            case PR_GET_SECUREBITS -> process.keepsCapabilities ? SECURE_KEEP_CAPS : 0;
            case PR_GET_THP_DISABLE -> process.shunsHugePages ? 1 : 0;
            case PR_CAPBSET_READ -> {
                Arguments.require(value >= 0 && value < Capabilities.COUNT);
                yield 1;
            }
            case PR_SET_KEEPCAPS -> {
                Arguments.require(value == 0 || value == 1);
                process.keepsCapabilities = value == 1;
                yield 0;
            }
            case PR_SET_THP_DISABLE -> {
                process.shunsHugePages = value != 0;
                yield 0;
            }
            case PR_GET_TID_ADDRESS -> {
                call.writeWord(value, call.task().clearTid);
                yield 0;
            }
            default -> throw Errno.EINVAL.exception();
        };
    }

    private static String readName(KernelCall call, long address) {
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < NAME_BYTES - 1 && call.memory().load(address + i, 1) != 0; i++) {
            name.append((char) call.memory().load(address + i, 1));
        }
        return name.toString();
    }
}
