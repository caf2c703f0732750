package dev.tdb.linux.internal.abi;

import java.util.List;

/**
 * The fixed facts that an ABI's programs see around them.
 *
 * @param machine what {@code uname -m} prints
 * @param auxPlatform the {@code AT_PLATFORM} string, or empty for none
 * @param hardwareCapabilities the {@code AT_HWCAP} bits
 * @param stackTop where the stack ends; libraries and mappings go down from below it.
 *     Pages are quickest to reach if they differ from the program's in their low 31 bits
 * @param pieBase where a position-independent program is loaded; its heap follows it
 * @param loaderBase the same for one that needs no loader. It may be a loader, and must leave others their place
 * @param addressLimit the end of user space, at most {@code GuestMemory.ADDRESS_LIMIT}
 * @param staysLow whether the kernel places no mapping above the stack
 * @param auxiliary the types and values that come first in the auxiliary vector
 * @param cpuInfo the text of {@code /proc/cpuinfo}
 * @param sysroots the folders in which distributions install this ABI's libraries, best first
 * @param libraryFolder the folder of such a sysroot that stands in for the guest's {@code /lib}, such as {@code lib32}
 */
public record Platform(
        String machine,
        String auxPlatform,
        long hardwareCapabilities,
        long stackTop,
        long pieBase,
        long loaderBase,
        long addressLimit,
        boolean staysLow,
        List<Long> auxiliary,
        String cpuInfo,
        List<String> sysroots,
        String libraryFolder) {}
