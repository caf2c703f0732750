package dev.tdb.linux.internal.call;

/** Related system calls. A family keeps no guest state of its own: that lives in what checkpoints copy. */
public interface CallFamily {
    /** Serves a call by its name, or returns {@link Call#UNKNOWN} without any effect. */
    long serve(Call call);
}
