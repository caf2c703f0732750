package dev.tdb.engine.internal.session;

import dev.tdb.sdt.internal.system.Event;
import dev.tdb.sdt.internal.system.GuestSystem;
import dev.tdb.sdt.internal.system.RunRequest;

/** A system that can also run into its past. */
public interface Rewinder extends GuestSystem {
    /** Goes back to the latest event that the request asks for, or by one instruction of its stepping thread. */
    Event runBackwards(RunRequest request);
}
