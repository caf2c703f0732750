package dev.tdb.sdt.internal.system;

import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The record of all that entered a system from outside. Before the {@link #frontier} a run replays it and has no
 * outside effect; from there on it is live. An edit before the frontier needs {@link #truncate} or {@link #beginDetour}
 * first.
 */
public interface History {
    /** The whole state of a system at one time. */
    interface Checkpoint {
        long time();

        /** The memory that would be freed by dropping this, given the next one that is kept. */
        long bytesNotIn(@Nullable Checkpoint newer);
    }

    /** Starts or stops keeping the record, at the frontier. Stopping invalidates all checkpoints. */
    void setRecording(boolean on);

    /** The latest time reached. */
    long frontier();

    /**
     * Makes the run return {@link Event.TimeReached} soon, unless the guest is waiting. Any host thread may call it.
     */
    void pause();

    /** The thread whose turn it is, or else the oldest; 0 if there is none. */
    int turn();

    Checkpoint checkpoint();

    void restore(Checkpoint checkpoint);

    /** Drops the record before a checkpoint, which makes the older ones invalid. */
    void forgetBefore(Checkpoint oldest);

    /** The memory that the record takes, checkpoints aside. */
    long recordBytes();

    /** False for a saved recording, whose past cannot be changed and whose future cannot be run. */
    boolean isChangeable();

    /** Replays the edit that the record holds for this very time, if it is the same. */
    boolean replay(Edit edit);

    /**
     * The time just after the write that completed a text, of one char a byte, on standard output or error: the last up
     * to now, or else the next.
     */
    OptionalLong findOutput(String text);

    /** Makes now the frontier and undoes later effects on the host. Returns a line for each that it cannot undo. */
    List<String> truncate();

    /** Leaves the record aside: edits and runs are not kept, and change no file, until the next {@link #restore}. */
    void beginDetour();
}
