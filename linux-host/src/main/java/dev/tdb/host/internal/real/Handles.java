package dev.tdb.host.internal.real;

import dev.tdb.host.internal.Doorbell;
import dev.tdb.host.internal.Errno;
import dev.tdb.host.internal.FileId;
import dev.tdb.host.internal.HostOp;
import dev.tdb.host.internal.Reply;
import dev.tdb.host.internal.Request;
import dev.tdb.host.internal.Undo;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The open handles. A number is never given twice, so one in a checkpoint cannot come to mean something else. */
final class Handles {
    private final Map<Integer, Handle> open = new HashMap<>();
    private final Doorbell doorbell;
    private final HostErrors errors;
    private final HostTerminals terminals = new HostTerminals();
    private final List<HostStream> streams = new ArrayList<>();
    private int next;

    Handles(Doorbell doorbell, HostErrors errors) {
        this.doorbell = doorbell;
        this.errors = errors;
    }

    Doorbell doorbell() {
        return doorbell;
    }

    HostErrors errors() {
        return errors;
    }

    HostTerminals terminals() {
        return terminals;
    }

    int add(Handle handle, Undo.@Nullable Log undos) {
        int number = next++;
        open.put(number, handle);
        if (handle instanceof HostStream stream && stream.mayShareInput()) {
            streams.add(stream);
        }
        if (undos != null) {
            undos.add(remaining -> {
                open.remove(number);
                handle.close();
            });
        }
        return number;
    }

    Handle get(int number) {
        Handle handle = open.get(number);
        if (handle == null) {
            throw Errno.EBADF.exception();
        }
        return handle;
    }

    Reply perform(Request request, Undo.@Nullable Log undos) throws IOException {
        int number = request.integer(0);
        Handle handle = get(number);
        if (request.op() != HostOp.CLOSE) {
            return handle.perform(request, undos);
        }
        if (handle instanceof HostStream stream && !stream.isOwned()) {
            // It stays, so that its last output is waited for at the end.
            return Reply.DONE;
        }
        open.remove(number);
        streams.remove(handle);
        if (undos == null) {
            handle.close();
        } else {
            undos.add(handle.closeForNow());
            undos.add(remaining -> open.put(number, handle));
        }
        return Reply.DONE;
    }

    void rest() {
        for (HostStream stream : streams) {
            stream.rest();
        }
    }

    /** Points the handles of a removed file at the copy that has been put in its place. */
    void replace(FileId removed, Path copy) throws IOException {
        for (Handle handle : open.values()) {
            if (handle instanceof HostFile file) {
                file.replace(removed, copy);
            }
        }
    }

    /** Closes everything. Unless tdb has been told to stop, it first waits for readers to take the last output. */
    void closeAll() {
        rest();
        for (Handle handle : open.values()) {
            if (handle instanceof HostStream stream) {
                stream.drain();
            }
            closeQuietly(handle);
        }
        open.clear();
        terminals.restore();
    }

    static void closeQuietly(Handle handle) {
        try {
            handle.close();
        } catch (IOException ignored) {
            // Nobody is left to hear of it.
        }
    }
}
