package dev.handled.bench;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.Assert;

/** Compares requests per second with wrk. The argument is {@code errors}, {@code peer}, {@code bugs} or {@code success}. */
public final class Throughput {

    /** Two JVMs with the same code differ by several percent, so a set of JVMs counts as one sample. */
    private static final int FORKS = 6;

    private static final int ROUNDS = 5;
    private static final Pattern RATE = Pattern.compile("Requests/sec:\\s+([\\d.]+)");

    private record Contest(
            String name, String path, int ours, int theirs, Samples ourRates, Samples theirRates, Samples ratios) {
        Contest(String name, String path, int ours, int theirs) {
            this(name, path, ours, theirs, new Samples(), new Samples(), new Samples());
        }
    }

    private Throughput() {}

    public static void main(String[] args) throws Exception {
        switch (args[0]) {
            case "success" -> success();
            case "bugs" -> bugs();
            case "peer" -> peer();
            default -> errors();
        }
    }

    /** Both sides log to a file. */
    private static void bugs() throws Exception {
        List<Contest> contests = List.of(new Contest("the same bug, against no starter", "/bug", 0, 1));
        for (int fork = 0; fork < FORKS; fork++) {
            try (Server handled = Server.handled(Sides.Handled.class, "512m", "--handled.traces-per-minute=10");
                    Server plain = Server.plain(Sides.HandWritten.class)) {
                run(List.of(handled, plain), contests);
                System.out.printf(
                        "bytes of log for each request: ours %.0f, theirs %.0f%n",
                        logPerRequest(handled), logPerRequest(plain));
            }
        }
        print(contests);
    }

    private static double logPerRequest(Server server) throws IOException {
        server.takeLog();
        return 1 / (wrk(server.url("/bug"), 2) * 2) * server.takeLog();
    }

    private static void peer() throws Exception {
        List<Contest> contests = List.of(
                new Contest("controller, against the other starter", "/controller", 0, 1),
                new Contest("filter, against the other starter", "/filter", 0, 1));
        for (int fork = 0; fork < FORKS; fork++) {
            try (Server handled = Server.handled(Sides.Handled.class, "512m");
                    Server other = Server.otherStarter()) {
                run(List.of(handled, other), contests);
            }
        }
        print(contests);
    }

    /** In JVMs that have never seen a failure. */
    private static void success() throws Exception {
        List<Contest> contests = List.of(new Contest("success only, against no starter", "/success", 0, 1));
        for (int fork = 0; fork < FORKS; fork++) {
            try (Server handled = Server.handled(Sides.Handled.class, "512m");
                    Server plain = Server.plain(Sides.HandWritten.class)) {
                run(List.of(handled, plain), contests);
            }
        }
        print(contests);
    }

    private static void errors() throws Exception {
        List<Contest> contests = List.of(
                new Contest("controller, against the advice", "/controller", 0, 1),
                new Contest("Result.err, against ResponseEntity", "/returned", 0, 1),
                new Contest("success among failures", "/success", 0, 1));
        for (int fork = 0; fork < FORKS; fork++) {
            try (Server handled = Server.handled(Sides.Handled.class, "512m");
                    Server advice = Server.plain(Sides.HandWritten.class)) {
                run(List.of(handled, advice), contests);
            }
        }
        print(contests);
    }

    private static void run(List<Server> servers, List<Contest> contests) throws Exception {
        warmUp(servers, contests);
        for (Contest contest : contests) {
            Samples ratios = new Samples();
            for (int round = 0; round < ROUNDS; round++) {
                ratios.add(measure(contest, servers.get(contest.ours()), servers.get(contest.theirs())));
            }
            contest.ratios().add(ratios.median());
        }
    }

    private static void print(List<Contest> contests) {
        for (Contest contest : contests) {
            System.out.printf(
                    "%-38s ratio %s, ours %s/s, theirs %s/s%n",
                    contest.name(),
                    contest.ratios().meanRatio(),
                    contest.ourRates().summary("%.0f"),
                    contest.theirRates().summary("%.0f"));
        }
    }

    /** Each server gets the same time, spread over the paths that it will be measured on. */
    private static void warmUp(List<Server> servers, List<Contest> contests) throws Exception {
        for (int i = 0; i < servers.size(); i++) {
            int index = i;
            List<String> paths = contests.stream()
                    .filter(contest -> contest.ours() == index || contest.theirs() == index)
                    .map(Contest::path)
                    .distinct()
                    .toList();
            for (int pass = 0; pass < 4; pass++) {
                for (String path : paths) {
                    checkStatus(
                            servers.get(i).url(path), path.equals("/success") ? 200 : path.equals("/bug") ? 500 : 429);
                    wrk(servers.get(i).url(path), 8 / paths.size());
                    servers.get(i).takeLog();
                }
            }
        }
    }

    /** Ours, theirs, theirs, ours: a drift in the machine's speed cancels out. */
    private static double measure(Contest contest, Server ours, Server theirs) throws Exception {
        double first = wrk(ours.url(contest.path()), 1);
        double theirRate = (wrk(theirs.url(contest.path()), 1) + wrk(theirs.url(contest.path()), 1)) / 2;
        double ourRate = (first + wrk(ours.url(contest.path()), 1)) / 2;
        contest.ourRates().add(ourRate);
        contest.theirRates().add(theirRate);
        return ourRate / theirRate;
    }

    private static void checkStatus(String url, int expected) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection();
        Assert.state(connection.getResponseCode() == expected, url + " answered " + connection.getResponseCode());
        connection.disconnect();
    }

    private static double wrk(String url, int seconds) throws IOException {
        Process wrk = new ProcessBuilder(
                        "wrk", "-t1", "-c16", "-d" + seconds + "s", "--timeout", "30s", "-H", "Accept: */*", url)
                .redirectErrorStream(true)
                .start();
        String output = new String(wrk.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Matcher rate = RATE.matcher(output);
        Assert.state(rate.find() && !output.contains("Socket errors"), output);
        return Double.parseDouble(rate.group(1));
    }
}
