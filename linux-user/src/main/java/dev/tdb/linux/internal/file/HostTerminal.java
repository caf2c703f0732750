package dev.tdb.linux.internal.file;

import dev.tdb.host.internal.Outside;
import dev.tdb.host.internal.OutsideHandles;

/**
 * A device of the host, which may turn out to be no terminal.
 *
 * @param outside the host
 * @param handle the device
 */
record HostTerminal(Outside outside, int handle) implements Terminal {
    @Override
    public long[] settings() {
        return outside.terminals().settings(handle, FLAG_WORDS + CHARACTERS);
    }

    @Override
    public void change(long[] settings) {
        outside.terminals().change(handle, settings);
    }

    @Override
    public long[] window() {
        return outside.terminals().window(handle);
    }

    @Override
    public void resize(long[] size) {
        outside.terminals().resize(handle, size);
    }

    @Override
    public void discardInput() {
        OutsideHandles handles = outside.handles();
        for (int left = handles.available(handle); left > 0; ) {
            left -= Math.max(1, handles.read(handle, left).length);
        }
    }
}
