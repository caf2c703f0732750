package dev.tdb.linux.internal.abi;

/**
 * What goes into a signal frame. The thread's registers are those to return to.
 *
 * @param number the guest's number for the signal
 * @param info its cause
 * @param siginfo the 128 bytes of the guest's {@code siginfo_t}
 * @param wantsInfo whether the handler was installed with {@code SA_SIGINFO}
 * @param handler its address
 * @param restorer the address given with it, or 0
 * @param savedMask the mask to restore on return
 * @param alternateTop the top of the alternate stack if the frame goes there, else 0
 * @param alternateStack the bytes of the guest's {@code stack_t}, to be saved
 */
@SuppressWarnings("ArrayRecordComponent") // Built for one delivery and never compared.
public record SignalFrame(
        int number,
        SignalInfo info,
        byte[] siginfo,
        boolean wantsInfo,
        long handler,
        long restorer,
        long savedMask,
        long alternateTop,
        byte[] alternateStack) {}
