package dev.tdb.linux.internal.family;

import dev.tdb.linux.internal.call.Handler;
import dev.tdb.linux.internal.event.EventCalls;
import dev.tdb.linux.internal.io.AttributeCalls;
import dev.tdb.linux.internal.io.CopyCalls;
import dev.tdb.linux.internal.io.DescriptorCalls;
import dev.tdb.linux.internal.io.NameCalls;
import dev.tdb.linux.internal.io.StatusCalls;
import dev.tdb.linux.internal.io.TransferCalls;
import dev.tdb.linux.internal.kernel.Handlers;
import dev.tdb.linux.internal.kernel.Kernel;
import dev.tdb.linux.internal.kernel.KernelCall;
import dev.tdb.linux.internal.net.SocketCalls;

/** The class behind each handler. Families have no state, so each is made for one call, and loaded only then. */
public final class Families implements Handlers {
    private final Kernel kernel;

    public Families(Kernel kernel) {
        this.kernel = kernel;
    }

    @Override
    public long serve(Handler handler, KernelCall call) {
        return switch (handler) {
            case TRANSFER -> TransferCalls.serve(call);
            case COPY -> CopyCalls.serve(call);
            case DESCRIPTOR -> DescriptorCalls.serve(call);
            case STATUS -> StatusCalls.serve(call);
            case ATTRIBUTE -> AttributeCalls.serve(call);
            case NAME -> NameCalls.serve(call);
            case EVENT -> EventCalls.serve(call);
            case SOCKET -> SocketCalls.serve(call);
            case MEMORY -> new MemoryCalls().serve(call);
            case CLONE -> new CloneCalls(kernel).serve(call);
            case EXEC -> new ExecCalls(kernel).serve(call);
            case WAIT -> new WaitCalls(kernel).serve(call);
            case FUTEX -> new FutexCalls(kernel).serve(call);
            case PROCESS_ACCESS -> new ProcessAccessCalls(kernel).serve(call);
            case SESSION -> new SessionCalls(kernel).serve(call);
            case IDENTITY -> new IdentityCalls().serve(call);
            case CAPABILITY -> new CapabilityCalls(kernel).serve(call);
            case SIGNAL -> new SignalCalls().serve(call);
            case KILL -> new KillCalls(kernel).serve(call);
            case CLOCK -> new ClockCalls(kernel).serve(call);
            case TIMER -> new TimerCalls(kernel).serve(call);
            case RESOURCE -> new ResourceCalls(kernel).serve(call);
            case SCHEDULING -> new SchedulingCalls(kernel).serve(call);
            case MACHINE -> new MachineCalls(kernel).serve(call);
            case SETTING -> new SettingCalls().serve(call);
            case IPC -> new IpcCall().serve(call);
            case SHARED_MEMORY -> new SharedMemoryCalls(kernel).serve(call);
            case SEMAPHORE -> new SemaphoreCalls(kernel).serve(call);
            case TYPED_QUEUE -> new TypedQueueCalls(kernel).serve(call);
            case POSIX_QUEUE -> new PosixQueueCalls(kernel).serve(call);
            case ABI, NONE -> KernelCall.UNKNOWN;
        };
    }
}
