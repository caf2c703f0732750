package dev.tdb.cli.gdb;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** A bare client of the protocol, for what gdb would never send. */
final class Wire implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 60_000;
    private static final int REPEAT_BIAS = 29;

    private final Socket socket;
    private final InputStream in;

    Wire(int port) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        socket.setTcpNoDelay(true);
        in = new BufferedInputStream(socket.getInputStream());
    }

    static String frame(String payload) {
        return "$" + payload + "#"
                + HexFormat.of().toHexDigits((byte) payload.chars().sum());
    }

    static String hex(Object text) {
        return HexFormat.of().formatHex(text.toString().getBytes(StandardCharsets.UTF_8));
    }

    void write(String bytes) throws IOException {
        socket.getOutputStream().write(bytes.getBytes(StandardCharsets.ISO_8859_1));
    }

    int read() throws IOException {
        int next = in.read();
        if (next < 0) {
            throw new EOFException("the server has closed the connection");
        }
        return next;
    }

    /** The payload of the next packet, with its runs written out. */
    String receive() throws IOException {
        while (read() != '$') {
            // Acknowledgements.
        }
        StringBuilder payload = new StringBuilder();
        for (int next = read(); next != '#'; next = read()) {
            if (next == '*') {
                payload.append(payload.substring(payload.length() - 1).repeat(read() - REPEAT_BIAS));
            } else {
                payload.append((char) next);
            }
        }
        in.skipNBytes(2);
        return payload.toString();
    }

    String ask(String payload) throws IOException {
        write(frame(payload));
        return receive();
    }

    /** Waits for the server to close the connection, and gives what it sent first. */
    String awaitClose() throws IOException {
        try {
            return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
        } catch (SocketException reset) {
            return "";
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
