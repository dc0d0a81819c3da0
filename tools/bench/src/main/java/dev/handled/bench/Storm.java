package dev.handled.bench;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.Assert;

/** Sends a million failing requests to a server with a small heap, checks every reply, and fails if anything is amiss. */
public final class Storm {

    private static final int CONNECTIONS = 64;
    private static final int WAVES = 5;
    private static final int PER_WAVE = 200_000;
    private static final long HEAP_SLACK = 2 << 20;
    private static final Pattern MARKER = Pattern.compile("mark\\d+x");

    private record Kind(String path, int status, int percent) {}

    /** Unknown paths are left out: the search for a static file remembers each one, in caches that are not ours. */
    private static final List<Kind> MIX = Stream.of(
                    new Kind("/limited/", 429, 34),
                    new Kind("/rows/", 400, 1),
                    new Kind("/filter/", 429, 25),
                    new Kind("/missing/", 404, 15),
                    new Kind("/post-only/", 405, 10),
                    new Kind("/later/", 409, 10),
                    new Kind("/invalid/", 400, 3),
                    new Kind("/busy/", 503, 1),
                    new Kind("/bug/", 500, 1))
            .flatMap(kind -> Collections.nCopies(kind.percent(), kind).stream())
            .toList();

    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .executor(Runnable::run)
            .build();

    private Storm() {}

    public static void main(String[] args) throws Exception {
        try (Server server = Server.handled(
                StormSide.class, "128m", "--handled.traces-per-minute=10", "--spring.messages.basename=storm")) {
            List<Long> heaps = new ArrayList<>();
            for (int wave = 0; wave < WAVES; wave++) {
                send(server, wave * PER_WAVE);
                heaps.add(Long.valueOf(get(server, "/heap", "en").body()));
            }
            System.out.println(WAVES * PER_WAVE + " replies were right; KiB of heap after each wave: "
                    + heaps.stream().map(bytes -> bytes / 1024).toList());
            Assert.state(heaps.get(WAVES - 1) - heaps.get(0) < HEAP_SLACK, "The heap grew");
            checkLog(server);
        }
        // Spring runs out of 256 MiB with this many violations, with or without the starter.
        try (Server server = Server.handled(StormSide.class, "512m")) {
            String basket = "{\"items\":[" + String.join(",", Collections.nCopies(100_000, "{\"quantity\":0}")) + "]}";
            HttpResponse<String> reply = CLIENT.send(
                    HttpRequest.newBuilder(URI.create(server.url("/basket")))
                            .timeout(Duration.ofMinutes(5))
                            .header("Content-Type", "application/json")
                            .POST(HttpRequest.BodyPublishers.ofString(basket))
                            .build(),
                    HttpResponse.BodyHandlers.ofString());
            Assert.state(reply.statusCode() == 400 && reply.body().contains("\"errorsOmitted\":99900"), reply::body);
            System.out.println(
                    "100000 invalid elements got a reply of " + reply.body().length() + " bytes");
        }
    }

    private static void send(Server server, int firstMarker) throws Exception {
        AtomicInteger next = new AtomicInteger(firstMarker);
        Callable<Integer> connection = () -> {
            int sent = 0;
            for (int number = next.getAndIncrement();
                    number < firstMarker + PER_WAVE;
                    number = next.getAndIncrement(), sent++) {
                check(server, MIX.get(number * 37 % MIX.size()), "mark" + number + "x");
            }
            return sent;
        };
        ExecutorService threads = Executors.newFixedThreadPool(CONNECTIONS);
        try {
            int sent = 0;
            for (Future<Integer> done : threads.invokeAll(Collections.nCopies(CONNECTIONS, connection))) {
                sent += done.get();
            }
            Assert.state(sent == PER_WAVE, "Requests were lost");
        } finally {
            threads.shutdownNow();
        }
    }

    private static void check(Server server, Kind kind, String marker) throws IOException, InterruptedException {
        HttpResponse<String> reply = get(server, kind.path() + marker, localeOf(marker));
        Set<String> markers =
                MARKER.matcher(reply.body()).results().map(MatchResult::group).collect(Collectors.toSet());
        boolean right = reply.statusCode() == kind.status()
                && reply.body().contains("\"status\":" + kind.status())
                && markers.equals(Set.of(marker))
                && (kind.status() != 429 || reply.body().contains("Zu viele Anfragen"))
                && (!kind.path().equals("/rows/") || reply.body().contains("\"errorsOmitted\":1900"))
                && reply.headers().allValues("Retry-After").equals(kind.status() == 429 ? List.of("30") : List.of());
        Assert.state(right, () -> kind.path() + marker + " got " + reply.statusCode() + " " + reply.body());
    }

    private static void checkLog(Server server) throws IOException {
        try (Stream<String> lines = Files.lines(server.log)) {
            Map<String, Long> logged = lines.dropWhile(line -> !line.startsWith("READY"))
                    .filter(line -> line.matches("\\d{4}-\\d\\d-.*") && !line.contains("nitializ"))
                    .collect(Collectors.groupingBy(
                            line -> line.replaceAll(".* failed with (\\d+) .*", "$1"), Collectors.counting()));
            System.out.println("log lines by status: " + logged);
            long each = (long) WAVES * PER_WAVE / 100;
            Assert.state(
                    logged.equals(Map.of("500", each, "503", each)), "Only server faults may be logged, each once");
        }
    }

    /** Every 100th request makes up a new locale. More would measure the JDK, which remembers each one that Tomcat parses. */
    private static String localeOf(String marker) {
        return marker.endsWith("00x")
                ? "de-CH-v" + marker.substring("mark".length(), marker.length() - "00x".length()) + "zzz"
                : "de-CH";
    }

    private static HttpResponse<String> get(Server server, String path, String locale)
            throws IOException, InterruptedException {
        return CLIENT.send(
                HttpRequest.newBuilder(URI.create(server.url(path)))
                        .timeout(Duration.ofMinutes(1))
                        .header("Accept-Language", locale)
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
