package dev.tdb.linux.internal.kernel;

/** Related system calls that work on the kernel's own state. */
public interface Family {
    /** Serves a call by its name, or returns {@code UNKNOWN} without any effect. */
    long serve(KernelCall call);
}
