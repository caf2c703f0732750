package dev.tdb.linux.internal.call;

import dev.tdb.host.internal.Errno;
import org.jspecify.annotations.Nullable;

/** Sees each system call start and end, once however often it waits, in a replay too. */
public interface CallObserver {
    /** Comes before the first attempt. It may refuse the call by throwing an {@code ErrnoException}. */
    void enter(Call call);

    /** Comes before each later attempt, and may refuse it too. */
    default void resume(Call call) {}

    /** The result is {@link Call#NO_RESULT} if the call does not return or will start again, and 0 with an error. */
    void leave(Call call, long result, @Nullable Errno error);
}
