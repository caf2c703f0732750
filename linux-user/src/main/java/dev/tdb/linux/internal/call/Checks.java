package dev.tdb.linux.internal.call;

import dev.tdb.host.internal.Errno;
import dev.tdb.linux.internal.abi.Guest;
import dev.tdb.linux.internal.quirk.Quirk;

/** Linux's checks of arguments that an earlier kernel did not make, and that its recordings therefore pass. */
public final class Checks {
    private Checks() {}

    public static boolean apply(Guest guest) {
        return !guest.has(Quirk.LAX_PROCESS_ARGUMENTS);
    }

    public static void require(Guest guest, boolean valid) {
        require(guest, valid, Errno.EINVAL);
    }

    public static void require(Guest guest, boolean valid, Errno refusal) {
        if (!valid && apply(guest)) {
            throw refusal.exception();
        }
    }
}
