package dev.tdb.linux.internal.policy;

import dev.tdb.host.internal.ByteStrings;
import dev.tdb.host.internal.Endpoint;
import dev.tdb.host.internal.ErrnoException;
import dev.tdb.linux.internal.abi.Layout;
import dev.tdb.linux.internal.abi.Struct;
import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.CallRow;
import dev.tdb.linux.internal.call.Parameter;
import dev.tdb.linux.internal.file.OpenFile;
import dev.tdb.linux.internal.file.PathResolver;
import dev.tdb.linux.internal.file.PathResolver.Use;
import dev.tdb.linux.internal.file.Place;
import dev.tdb.linux.internal.file.ProcessFiles;
import dev.tdb.linux.internal.io.Arguments;
import dev.tdb.linux.internal.net.Addresses;
import dev.tdb.linux.internal.quirk.Quirk;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Finds the files that a call would touch, resolved just as the call itself will resolve them. */
final class CallPaths {
    private static final int MAX_BATCH = 1024;
    private static final String DELETED = " (deleted)";

    private final Call call;
    private final long[] arguments;
    private final List<String> paths = new ArrayList<>();

    private CallPaths(Call call, long[] arguments) {
        this.call = call;
        this.arguments = arguments;
    }

    /** The paths of a call with these arguments. */
    static List<String> of(Call call, CallRow row, long[] arguments) {
        CallPaths finder = new CallPaths(call, arguments);
        Quirk pathless = row.pathlessWith();
        if (pathless == null || !call.has(pathless)) {
            finder.find(row.parameters());
        }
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

    /** No call has a 64-bit argument before one that names a file, so a parameter's index is its argument's. */
    private void find(List<Parameter> kinds) {
        for (int i = 0; i < kinds.size(); i++) {
            switch (kinds.get(i)) {
                case FILE -> add(call.files().getAny((int) arguments[i]));
                case PATH_OPEN -> path(kinds, i, Use.toOpen(Arguments.openFlags(call.table(), (int) arguments[i + 1])));
                case PATH_READ -> path(kinds, i, follows(kinds, true) ? Use.READ : Use.READ_LINK);
                case PATH_READ_LINK -> path(kinds, i, Use.READ_LINK);
                case PATH_CHANGE -> path(kinds, i, follows(kinds, true) ? Use.CHANGE : Use.CHANGE_LINK);
                case PATH_CHANGE_LINK -> path(kinds, i, follows(kinds, false) ? Use.CHANGE : Use.CHANGE_LINK);
                case PATH_ENTRY -> path(kinds, i, Use.ENTRY);
                case ADDRESS_ENTRY -> socket(arguments[i], arguments[i + 1], Use.ENTRY);
                case ADDRESS_CHANGE -> socket(arguments[i], arguments[i + 1], Use.CHANGE);
                case MESSAGE -> messages(arguments[i], 1);
                case MESSAGES ->
                    messages(arguments[i], Math.min(Integer.toUnsignedLong((int) arguments[i + 1]), MAX_BATCH));
                default -> {}
            }
        }
    }

    /** Whether a link at the end of the path is followed. */
    private boolean follows(List<Parameter> kinds, boolean withoutFlags) {
        int at = kinds.indexOf(Parameter.AT_FLAGS);
        if (at >= 0) {
            return Arguments.follows((int) arguments[at]);
        }
        int link = kinds.indexOf(Parameter.LINK_FLAGS);
        return link >= 0 ? (arguments[link] & Arguments.AT_SYMLINK_FOLLOW) != 0 : withoutFlags;
    }

    private void path(List<Parameter> kinds, int index, Use use) {
        if (index > 0 && kinds.get(index - 1) == Parameter.FOLDER) {
            add((int) arguments[index - 1], arguments[index] == 0 ? "" : read(arguments[index]), use);
        } else {
            add(PathResolver.WORKING_FOLDER, read(arguments[index]), use);
        }
    }

    private void messages(long address, long count) {
        Layout layout = call.table().layout("msghdr");
        for (long i = 0; i < count; i++) {
            Struct header = layout.read(
                    call.memory(), address + i * (layout.size() + call.table().wordSize()));
            socket(header.get("msg_name"), header.get("msg_namelen"), Use.CHANGE);
        }
    }

    private void socket(long address, long length, Use use) {
        int size = call.has(Quirk.LAX_SOCKET_ARGUMENTS) ? (int) length : Math.min((int) length, Endpoint.STORAGE);
        Endpoint endpoint = address == 0 || size == 0 ? Endpoint.NONE : Addresses.read(call, address, size);
        if (!endpoint.namesFile()) {
            paths.add("");
        } else {
            add(PathResolver.WORKING_FOLDER, endpoint.unixName(), use);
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
