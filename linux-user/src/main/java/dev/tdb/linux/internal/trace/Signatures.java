package dev.tdb.linux.internal.trace;

import java.util.HashMap;
import java.util.Map;

/**
 * The arguments of system calls, a letter each: {@code i} int, {@code l} long, {@code w} 64 bits, {@code o} octal,
 * {@code p} pointer, {@code d} folder descriptor, {@code s} string, {@code b} bytes and then their count, {@code v}
 * strings, {@code f} open flags, {@code m} mmap flags, {@code r} page rights, {@code g} signal, {@code c} ioctl
 * request.
 */
final class Signatures {
    private static final String TABLE = """
            - getpid getppid gettid getuid geteuid getgid getegid getxpid getxuid getxgid getpgrp setsid fork vfork
            - sched_yield pause sync sigreturn rt_sigreturn
            i close dup exit exit_group fsync fdatasync fchdir getpgid getsid alarm epoll_create epoll_create1
            i setuid setgid
            ii dup2 listen shutdown flock setpgid eventfd2 timerfd_create getpriority
            iii dup3 socket close_range fchown setpriority
            o umask
            io fchmod
            p brk uname sysinfo times time set_tid_address pipe shmdt
            pl munmap getcwd set_robust_list mlock munlock
            pi pipe2
            pp gettimeofday nanosleep sigaltstack
            ip fstat fstatfs clock_gettime clock_getres getrlimit setrlimit getrusage getitimer
            ip socketcall timerfd_gettime
            ipl read getdents
            ibl write
            iplw pread
            iblw pwrite
            ipi readv writev bind connect sendmsg recvmsg
            ipp accept getsockname getpeername setitimer
            ippi accept4
            ili lseek
            illpi _llseek
            il ftruncate
            iw ftruncate64
            ilp fstatfs64
            iiww fallocate
            iip fcntl
            icp ioctl
            iipl sendfile
            iipp clock_nanosleep prlimit timerfd_settime
            iiip socketpair epoll_ctl
            iiipi setsockopt
            iiipp getsockopt
            iblipi sendto
            iplipp recvfrom
            ibli send
            ipli recv
            ipii epoll_wait
            ipiip epoll_pwait
            pii poll
            pipp ppoll
            ipppp select _newselect osf_select pselect6
            ipip wait4
            iipip waitid
            ig kill tkill
            iig tgkill
            gpp rt_sigaction sigaction
            ippl rt_sigprocmask
            s chdir rmdir unlink
            so mkdir chmod creat
            si access memfd_create
            sii chown lchown
            sl truncate
            sw truncate64
            slp statfs64
            sp stat lstat statfs utime utimes
            spl readlink
            ss rename link symlink
            sds symlinkat
            sfo open
            svp execve
            dsvpi execveat
            dsfo openat
            dso mkdirat fchmodat mknodat
            dsi unlinkat faccessat
            dsii faccessat2
            dsiii fchownat
            dspi fstatat newfstatat utimensat
            dsiip statx
            dspl readlinkat
            dsds renameat
            dsdsi renameat2 linkat
            plrmil mmap mmap2
            plr mprotect
            pli madvise msync getrandom
            pllip mremap
            piippi futex
            ppppp clone
            """;

    private final Map<String, String> kinds = new HashMap<>();

    Signatures() {
        for (String line : TABLE.strip().split("\n", -1)) {
            String[] words = line.split(" ", -1);
            for (int i = 1; i < words.length; i++) {
                kinds.put(words[i], words[0].replace("-", ""));
            }
        }
    }

    /** A call that is not listed shows its first three arguments as they are. */
    String of(String name) {
        String plain = name.replace("_time64", "").replace("64", "").replace("32", "");
        return kinds.getOrDefault(name, kinds.getOrDefault(plain, "ppp"));
    }

    static boolean givesAddress(String name) {
        return name.startsWith("mmap") || name.equals("brk") || name.equals("mremap") || name.equals("shmat");
    }
}
