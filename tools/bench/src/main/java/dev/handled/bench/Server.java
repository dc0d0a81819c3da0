package dev.handled.bench;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.util.Assert;

/** The benchmark application in a JVM of its own, with only the starter on its class path that the side is about. */
final class Server implements AutoCloseable {

    private static final String OURS = "handled-spring-boot";
    private static final String THEIRS = "error-handling-spring-boot";
    private static final Pattern READY = Pattern.compile("READY (\\d+) (\\d+)\\R");

    final int port;
    final long startMillis;
    final Path log;
    private final Process process;

    private Server(Class<?> side, String heap, String without, String... arguments)
            throws IOException, InterruptedException {
        Pattern left = Pattern.compile("jmh-|jazzer|kafka|" + without);
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry ->
                        !left.matcher(Path.of(entry).getFileName().toString()).find())
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms" + heap,
                "-Xmx" + heap,
                "-cp",
                classPath,
                BenchApplication.class.getName(),
                side.getName(),
                "--server.port=0",
                "--server.address=127.0.0.1",
                "--server.tomcat.max-keep-alive-requests=-1"));
        command.addAll(List.of(arguments));
        log = Path.of(side.getSimpleName() + ".log");
        Files.deleteIfExists(log);
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        Matcher ready = READY.matcher("");
        for (int polls = 0; !ready.reset(Files.readString(log)).find(); polls++) {
            Assert.state(process.isAlive() && polls < 600, "The server did not start: see " + log.toAbsolutePath());
            Thread.sleep(100);
        }
        port = Integer.parseInt(ready.group(1));
        startMillis = Long.parseLong(ready.group(2));
    }

    static Server handled(Class<?> side, String heap, String... arguments) throws IOException, InterruptedException {
        return new Server(side, heap, THEIRS, arguments);
    }

    static Server plain(Class<?> side) throws IOException, InterruptedException {
        return new Server(side, "512m", OURS + "|" + THEIRS);
    }

    /** Like the other sides, it logs nothing for a 429. */
    static Server otherStarter() throws IOException, InterruptedException {
        return new Server(
                Sides.Nothing.class,
                "512m",
                OURS,
                "--error.handling.exception-logging=no_logging",
                "--error.handling.handle-filter-chain-exceptions=true",
                "--error.handling.http-statuses[" + BenchApplication.QuotaException.class.getName()
                        + "]=too_many_requests");
    }

    /** Empties the log, which would otherwise grow by gigabytes, and returns the bytes that it had. */
    long takeLog() throws IOException {
        long size = Files.size(log);
        Files.write(log, new byte[0]);
        return size;
    }

    String url(String path) {
        return "http://127.0.0.1:" + port + path;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
