package dev.handled.faults;

import dev.handled.Result;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/** A TCP proxy on loopback that spoils one call, and is sound from then on. */
final class Line implements AutoCloseable {

    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private static final Pattern HEADERS_ALONE =
            Pattern.compile("(?i)HTTP/1\\.1 .*\r\n(.+\r\n)*content-length: [1-9].*\r\n(.+\r\n)*\r\n");

    private final int target;
    private final Fault fault;
    private final Pattern request;
    private final BooleanSupplier worked;
    private final AtomicBoolean armed = new AtomicBoolean(true);
    private final List<Closeable> open = new CopyOnWriteArrayList<>();

    private final List<Socket> muted = new CopyOnWriteArrayList<>();
    private final Socket placeholder = new Socket();
    private final int port;
    private volatile boolean requested;

    /**
     * @param request finds the call among what the client sends
     * @param worked whether the server has done the work, and so its next bytes are the reply
     */
    Line(int target, Fault fault, Pattern request, BooleanSupplier worked) throws IOException {
        this.target = target;
        this.fault = fault;
        this.request = request;
        this.worked = worked;
        if (fault == Fault.REFUSED) {
            placeholder.bind(new InetSocketAddress(LOOPBACK, 0)); // keeps the port, and does not listen
            this.port = placeholder.getLocalPort();
        } else {
            this.port = listen(0);
        }
    }

    /** Goes down for good when the reply to the request comes, as a server does that crashes. */
    static Line crashingAfter(int target, Pattern request) throws IOException {
        AtomicReference<Line> line = new AtomicReference<>();
        line.set(new Line(
                target,
                Fault.RESET_AFTER_REQUEST,
                request,
                () -> Result.of(() -> {
                            line.get().close();
                            return true;
                        })
                        .orElseThrow()));
        return line.get();
    }

    int port() {
        return port;
    }

    void mend() throws IOException {
        if (armed.getAndSet(false) && fault == Fault.REFUSED) {
            placeholder.close();
            listen(port);
        }
    }

    private int listen(int at) throws IOException {
        ServerSocket listener = new ServerSocket(at, 50, LOOPBACK);
        open.add(listener);
        Background.run(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(LOOPBACK, target);
                open.addAll(List.of(client, server));
                Background.run(() -> forwardRequests(client, server));
                Background.run(() -> forwardReplies(server, client));
            }
        });
        return listener.getLocalPort();
    }

    private void forwardRequests(Socket client, Socket server) throws IOException {
        try (server) {
            for (byte[] bytes = next(client); bytes != null; bytes = next(client)) {
                // H2 sends its statements in UTF-16.
                requested |= request.matcher(new String(bytes, StandardCharsets.ISO_8859_1).replace("\0", ""))
                        .find();
                if (requested && !fault.comesAfterTheWork() && armed.getAndSet(false)) {
                    muted.add(server);
                    server.close();
                    spoil(client);
                    return;
                }
                server.getOutputStream().write(bytes);
            }
        }
    }

    private void forwardReplies(Socket server, Socket client) throws IOException {
        for (byte[] bytes = next(server); bytes != null; bytes = next(server)) {
            if (muted.contains(server)) {
                return; // H2 has a last word when its connection is closed
            }
            if (requested
                    && armed.get()
                    && fault.comesAfterTheWork()
                    && worked.getAsBoolean()
                    && armed.getAndSet(false)) {
                if (fault.name().endsWith("WITHIN_REPLY")) {
                    byte[] reply = withTheRest(bytes, server);
                    client.getOutputStream().write(reply, 0, reply.length - 3);
                }
                spoil(client);
                return;
            }
            client.getOutputStream().write(bytes);
        }
        client.close();
    }

    private static byte[] withTheRest(byte[] start, Socket server) throws IOException {
        ByteArrayOutputStream reply = new ByteArrayOutputStream();
        reply.write(start);
        // Cutting into the headers would be another fault, so wait for an announced body however busy the machine is.
        if (HEADERS_ALONE.matcher(reply.toString(StandardCharsets.ISO_8859_1)).matches()) {
            reply.write(Objects.requireNonNull(next(server)));
        }
        server.setSoTimeout(100);
        try {
            server.getInputStream().transferTo(reply);
            return reply.toByteArray();
        } catch (SocketTimeoutException quiet) {
            return reply.toByteArray();
        }
    }

    private void spoil(Socket client) throws IOException {
        if (!fault.stalls()) {
            client.setSoLinger(fault == Fault.RESET_AFTER_REQUEST, 0);
            client.close();
        }
    }

    private static byte[] next(Socket from) throws IOException {
        byte[] buffer = new byte[65_536];
        int count = from.getInputStream().read(buffer);
        return count < 0 ? null : Arrays.copyOf(buffer, count);
    }

    @Override
    public void close() throws IOException {
        placeholder.close();
        for (Closeable each : open) {
            each.close();
        }
    }
}
