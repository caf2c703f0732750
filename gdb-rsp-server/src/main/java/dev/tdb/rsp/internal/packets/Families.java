package dev.tdb.rsp.internal.packets;

import java.util.List;

/** Every family of packets. */
final class Families {
    private Families() {}

    static List<Family> of(Client client, PythonFilePackets pythonFile) {
        return List.of(
                new HandshakePackets(client),
                new RegisterPackets(client),
                new MemoryPackets(client),
                new ResumePackets(client),
                new StopPointPackets(client),
                new WatchFilterPackets(client),
                new FramePackets(client),
                new MonitorPackets(client),
                new ThreadPackets(client),
                new ProcessPackets(client),
                new LaunchPackets(client),
                pythonFile,
                new ObjectPackets(client),
                new FilePackets(client));
    }
}
