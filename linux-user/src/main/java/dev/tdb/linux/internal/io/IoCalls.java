package dev.tdb.linux.internal.io;

import dev.tdb.linux.internal.call.Call;
import dev.tdb.linux.internal.call.CallFamily;
import dev.tdb.linux.internal.event.EventCalls;
import dev.tdb.linux.internal.net.SocketCalls;

/** Every call on files, descriptors and sockets. The families are asked in order of how often programs need them. */
public final class IoCalls implements CallFamily {
    private static final int FAMILIES = 8;

    @Override
    public long serve(Call call) {
        long result = Call.UNKNOWN;
        for (int family = 0; family < FAMILIES && result == Call.UNKNOWN; family++) {
            result = switch (family) {
                case 0 -> TransferCalls.serve(call);
                case 1 -> DescriptorCalls.serve(call);
                case 2 -> StatusCalls.serve(call);
                case 3 -> NameCalls.serve(call);
                case 4 -> EventCalls.serve(call);
                case 5 -> SocketCalls.serve(call);
                case 6 -> AttributeCalls.serve(call);
                default -> CopyCalls.serve(call);
            };
        }
        return result;
    }
}
