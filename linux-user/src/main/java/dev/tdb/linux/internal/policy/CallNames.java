package dev.tdb.linux.internal.policy;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The names by which a rule can cover a call, so that one policy means the same on every ABI and C library. */
final class CallNames {
    /** Each family's name, and then the other calls that do its job. */
    private static final String FAMILIES = """
            open openat openat2 creat open_by_handle_at
            stat lstat fstatat newfstatat statx oldlstat
            access faccessat faccessat2
            readlink readlinkat
            mkdir mkdirat
            mknod mknodat
            unlink unlinkat
            rename renameat renameat2
            link linkat
            symlink symlinkat
            chmod fchmod fchmodat
            chown lchown fchown fchownat
            utime utimes futimesat utimensat
            truncate ftruncate fallocate
            chdir fchdir
            statfs fstatfs
            execve execv execveat
            exec execve execv execveat
            read readv pread preadv preadv2
            write writev pwrite pwritev pwritev2
            lseek _llseek
            getdents readdir
            dup dup2 dup3
            pipe pipe2
            poll ppoll
            select _newselect pselect6
            accept accept4
            send sendto sendmsg sendmmsg
            recv recvfrom recvmsg recvmmsg
            mmap mmap2
            semop semtimedop
            fork vfork
            clone clone3
            kill tkill tgkill rt_sigqueueinfo rt_tgsigqueueinfo pidfd_send_signal
            exit exit_group
            wait4 waitpid waitid
            getpid getxpid
            getuid getxuid
            getgid getxgid
            sigaction rt_sigaction
            sigprocmask rt_sigprocmask
            rt_sigprocmask sigprocmask
            sigreturn rt_sigreturn
            nanosleep clock_nanosleep
            """;

    private static final List<List<String>> ROWS =
            FAMILIES.lines().map(row -> List.of(row.split(" ", -1))).toList();

    private CallNames() {}

    /** A call's own name, its {@link #plain} one, and its families'. */
    static Set<String> of(String name) {
        String plain = plain(name);
        Set<String> names = new HashSet<>(List.of(name, plain));
        for (List<String> row : ROWS) {
            if (row.contains(plain)) {
                names.add(row.get(0));
            }
        }
        return names;
    }

    /** The name without what only tells an ABI's variant, as in {@code stat64} or {@code osf_select}. */
    static String plain(String name) {
        String plain = name.startsWith("osf_") ? name.substring("osf_".length()) : name;
        for (String suffix : List.of("_time64", "_64", "64", "32")) {
            plain = plain.endsWith(suffix) ? plain.substring(0, plain.length() - suffix.length()) : plain;
        }
        return plain;
    }
}
