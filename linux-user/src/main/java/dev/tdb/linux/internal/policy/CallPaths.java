package dev.tdb.linux.internal.policy;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.PathResolver.Use;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.net.Addresses;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/** Finds the files that a call would touch, resolved just as the call itself will resolve them. */
final class CallPaths {
    private static final Set<String> BY_DESCRIPTOR = words("""
            read readv pread preadv preadv2 write writev pwrite pwritev pwritev2 fstat fstatfs fchmod fchown
            ftruncate fallocate fchdir getdents ioctl flock fsync
            """);
    private static final Set<String> BY_NAME = words("""
            open openat openat2 creat stat lstat fstatat newfstatat statx access faccessat faccessat2 readlink
            readlinkat statfs mkdir mkdirat mknod mknodat unlink unlinkat rmdir rename renameat renameat2 link
            linkat symlink symlinkat chmod fchmodat chown lchown fchownat utime utimes futimesat utimensat truncate
            chdir exec execv execve execveat bind connect send sendto sendmsg sendmmsg
            """);
    private static final int MAX_BATCH = 1024;
    private static final String DELETED = " (deleted)";

    private final Call call;
    private final long[] arguments;
    private final List<String> paths = new ArrayList<>();

    private CallPaths(Call call, long[] arguments) {
        this.call = call;
        this.arguments = arguments;
    }

    static boolean hasPaths(String name) {
        return BY_NAME.contains(CallNames.plain(name)) || BY_DESCRIPTOR.contains(CallNames.plain(name));
    }

    /** The paths of a call with this plain name and these arguments. */
    static List<String> of(Call call, String name, long[] arguments) {
        CallPaths finder = new CallPaths(call, arguments);
        finder.find(name);
        return finder.paths;
    }

    /** An absolute path without ".", ".." or doubled slashes, by its text alone. */
    static String tidy(String path) {
        Deque<String> names = new ArrayDeque<>();
        for (String name : path.split("/", -1)) {
            if (name.equals("..")) {
                names.pollLast();
            } else if (!name.isEmpty() && !name.equals(".")) {
                names.add(name);
            }
        }
        return "/" + String.join("/", names);
    }

    private static Set<String> words(String text) {
        return Set.of(text.strip().split("\\s+", -1));
    }

    private void find(String name) {
        switch (name) {
            case "open" -> named(0, Use.toOpen(Arguments.openFlags(call.table(), (int) arguments[1])));
            case "openat" -> at(0, Use.toOpen(Arguments.openFlags(call.table(), (int) arguments[2])));
            case "stat", "access", "statfs", "execv", "execve" -> named(0, Use.READ);
            case "lstat", "readlink" -> named(0, Use.READ_LINK);
            case "creat", "chmod", "chown", "utime", "utimes", "truncate", "chdir" -> named(0, Use.CHANGE);
            case "lchown" -> named(0, Use.CHANGE_LINK);
            case "mkdir", "mknod", "unlink", "rmdir" -> named(0, Use.ENTRY);
            case "symlink" -> named(1, Use.ENTRY);
            case "openat2", "faccessat", "execveat" -> at(0, Use.READ);
            case "readlinkat" -> at(0, Use.READ_LINK);
            case "fstatat", "newfstatat", "faccessat2" -> at(0, follows(3) ? Use.READ : Use.READ_LINK);
            case "statx" -> at(0, follows(2) ? Use.READ : Use.READ_LINK);
            case "fchmodat", "futimesat" -> at(0, Use.CHANGE);
            case "utimensat" -> at(0, follows(3) ? Use.CHANGE : Use.CHANGE_LINK);
            case "fchownat" -> at(0, follows(4) ? Use.CHANGE : Use.CHANGE_LINK);
            case "mkdirat", "mknodat", "unlinkat" -> at(0, Use.ENTRY);
            case "symlinkat" -> at(1, Use.ENTRY);
            case "rename", "link" -> {
                named(0, name.equals("link") ? Use.CHANGE_LINK : Use.ENTRY);
                named(1, Use.ENTRY);
            }
            case "renameat", "renameat2" -> {
                at(0, Use.ENTRY);
                at(2, Use.ENTRY);
            }
            case "linkat" -> {
                at(0, (arguments[4] & Arguments.AT_SYMLINK_FOLLOW) != 0 ? Use.CHANGE : Use.CHANGE_LINK);
                at(2, Use.ENTRY);
            }
            case "bind" -> socket(arguments[1], arguments[2], Use.ENTRY);
            case "connect" -> socket(arguments[1], arguments[2], Use.CHANGE);
            case "sendto" -> socket(arguments[4], arguments[5], Use.CHANGE);
            case "sendmsg" -> messages(1);
            case "sendmmsg" -> messages(Math.min(Integer.toUnsignedLong((int) arguments[2]), MAX_BATCH));
            default -> {
                if (BY_DESCRIPTOR.contains(name)) {
                    add(call.files().getAny((int) arguments[0]));
                }
            }
        }
    }

    private boolean follows(int flagsIndex) {
        return Arguments.follows((int) arguments[flagsIndex]);
    }

    private void named(int index, Use use) {
        add(PathResolver.WORKING_FOLDER, read(arguments[index]), use);
    }

    private void at(int index, Use use) {
        add((int) arguments[index], arguments[index + 1] == 0 ? "" : read(arguments[index + 1]), use);
    }

    private void messages(long count) {
        Layout layout = call.table().layout("msghdr");
        for (long i = 0; i < count; i++) {
            Struct header = layout.read(
                    call.memory(),
                    arguments[1] + i * (layout.size() + call.table().wordSize()));
            socket(header.get("msg_name"), header.get("msg_namelen"), Use.CHANGE);
        }
    }

    private void socket(long address, long length, Use use) {
        Endpoint endpoint = address == 0 || (int) length == 0 ? null : Addresses.read(call, address, (int) length);
        String path = endpoint != null && endpoint.family() == Endpoint.Family.UNIX ? endpoint.address() : "";
        if (path.isEmpty() || path.charAt(0) == '\0') {
            paths.add("");
        } else {
            add(PathResolver.WORKING_FOLDER, path, use);
        }
    }

    private String read(long address) {
        return ByteStrings.of(call.readString(address, PathResolver.PATH_MAX));
    }

    private void add(int folder, String path, Use use) {
        ProcessFiles files = call.files();
        try {
            Place place = files.resolver().resolveOrSelf(folder, path, use);
            if (place instanceof Place.Open open) {
                add(open.file());
            } else {
                paths.add(tidy(place instanceof Place.OnHost host ? host.path() : ((Place.Virtual) place).path()));
            }
        } catch (ErrnoException e) {
            // The call will fail in the same way, but a rule may have more to say about the attempt.
            String base = path.startsWith("/")
                    ? ""
                    : folder == PathResolver.WORKING_FOLDER
                            ? files.folder().path()
                            : files.getAny(folder).name();
            paths.add(tidy(base + "/" + path));
        }
    }

    private void add(OpenFile file) {
        String name = file.name();
        paths.add(name.endsWith(DELETED) ? name.substring(0, name.length() - DELETED.length()) : name);
    }
}
