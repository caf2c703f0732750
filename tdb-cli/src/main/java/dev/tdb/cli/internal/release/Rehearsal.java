package dev.tdb.cli.internal.release;

import dev.tdb.cli.internal.Logging;
import dev.tdb.cli.internal.args.Arguments;
import dev.tdb.cli.internal.args.CommandModel;
import dev.tdb.cli.internal.args.Parser;
import dev.tdb.cli.internal.check.CheckWords;
import dev.tdb.cli.internal.command.RunCommand;
import dev.tdb.cli.internal.process.OwnProcess;
import dev.tdb.cli.internal.qemu.QemuSettings;
import dev.tdb.cli.internal.user.Console;
import dev.tdb.codegen.internal.compiler.HostCompiler;
import dev.tdb.linux.internal.HeadStart;
import dev.tdb.linux.internal.abi.LinuxAbi;
import dev.tdb.linux.internal.abi.Platform;
import dev.tdb.linux.internal.loader.Abis;
import dev.tdb.sdt.internal.cpu.Cpu;
import dev.tdb.sdt.internal.cpu.Machine;
import dev.tdb.sdt.internal.cpu.MachineOptions;
import dev.tdb.sdt.internal.isa.CpuState;
import dev.tdb.sdt.internal.isa.Isa;
import dev.tdb.sdt.internal.memory.Area;
import dev.tdb.sdt.internal.memory.Backing;
import dev.tdb.sdt.internal.memory.GuestMemory;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * Goes through what tdb does at its start, while the JVM notes what it loads and links. The launcher makes an AOT
 * cache from those notes. For guests it takes the C libraries of the installed sysroots, which print their version.
 */
public final class Rehearsal {
    private static final String CLASS = ".class";
    private static final List<String> FOR_RUNNING = List.of(
            "dev/tdb/sdt/", "dev/tdb/codegen/", "dev/tdb/host/", "dev/tdb/linux/", "dev/tdb/sparc/", "dev/tdb/alpha/");
    private static final List<String> FOR_DEBUGGING =
            List.of("dev/tdb/", "io/netty/channel/nio/", "io/netty/channel/socket/nio/");

    /** Words that agree in these bits are taken to differ only in their registers. */
    private static final int KIND_BITS = 0xfdf8_3fe0;

    /** A user is waiting, and any part of the notes is of use. */
    private static final long LIMIT_MILLIS = 20_000;

    private final boolean debugging;

    private Rehearsal(boolean debugging) {
        this.debugging = debugging;
    }

    /** With the argument {@code run} it leaves out the debugger, since each class in a cache slows every start. */
    public static void main(String[] args) throws InterruptedException {
        Thread thread =
                new Thread(null, new Rehearsal(!args[0].equals("run"))::rehearse, "rehearsal", Machine.STACK_BYTES);
        thread.start();
        thread.join(LIMIT_MILLIS);
        System.exit(0);
    }

    private void rehearse() {
        try {
            loadClasses();
            Logging.configure(0);
            HeadStart.begin();
            if (debugging) {
                new RehearsedSession().listen();
                CommandModel.parse(List.of("--help"), new PrintWriter(Writer.nullWriter()));
            }
            for (LinuxAbi abi : Abis.installed()) {
                runLibraries(abi);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void loadClasses() throws IOException {
        try (JarFile jar = new JarFile(System.getProperty("java.class.path"))) {
            jar.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.endsWith(CLASS)
                            && (debugging ? FOR_DEBUGGING : FOR_RUNNING)
                                    .stream().anyMatch(name::startsWith))
                    .forEach(name -> load(
                            name.substring(0, name.length() - CLASS.length()).replace('/', '.')));
        }
    }

    private static void load(String name) {
        try {
            Class.forName(name, false, Rehearsal.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            // Netty has classes for libraries that are not here.
        }
    }

    private void runLibraries(LinuxAbi abi) throws IOException {
        Platform platform = abi.platform();
        for (String sysroot : platform.sysroots()) {
            Path folder = Path.of(sysroot, platform.libraryFolder());
            if (Files.isDirectory(folder)) {
                try (DirectoryStream<Path> libraries = Files.newDirectoryStream(folder, "libc.so.6*")) {
                    for (Path library : libraries) {
                        run(library, "run");
                        if (debugging) {
                            run(library, "check");
                            run(library, "check", "--races");
                            new RehearsedSession().debug(library);
                        }
                        stepThrough(Files.readAllBytes(library), abi.isa());
                    }
                }
            }
        }
    }

    /** Runs each word of a library by itself, which links the helpers of the instructions that its greeting lacks. */
    private static void stepThrough(byte[] library, Isa isa) {
        Machine machine = new Cpu(isa, MachineOptions.DEFAULTS, new HostCompiler());
        long start = GuestMemory.PAGE_SIZE;
        machine.memory().map(new Area(start, start + (1L << 30), GuestMemory.EXECUTE, Backing.ZEROS, 0, ""));
        machine.memory().poke(start, library, 0, library.length);
        IntBuffer words = ByteBuffer.wrap(library).order(isa.byteOrder()).asIntBuffer();
        Set<Integer> kinds = new HashSet<>();
        CpuState thread = new CpuState();
        for (int i = 0; i < words.limit(); i++) {
            if (kinds.add(words.get(i) & KIND_BITS)) {
                thread.jump(start + (long) i * Isa.INSTRUCTION_SIZE);
                machine.step(thread);
            }
        }
    }

    /** The low threshold brings in the compiler. */
    private static void run(Path program, String... command) {
        List<String> words = new ArrayList<>(List.of(command));
        words.addAll(List.of("--compile-threshold", "50", program.toString()));
        Arguments given = Objects.requireNonNull(CheckWords.resolve(Parser.parse(CheckWords.spellOut(words))));
        new RunCommand(QemuSettings.resolve("tdb", given, OwnProcess.environment()), new Console(System.err)).execute();
    }
}
