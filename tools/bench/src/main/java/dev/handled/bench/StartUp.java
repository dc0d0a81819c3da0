package dev.handled.bench;

/** Compares the time from JVM start to a running server, with and without the starter. Argument: pairs of starts (120). */
public final class StartUp {

    private StartUp() {}

    public static void main(String[] args) throws Exception {
        int pairs = args.length > 0 ? Integer.parseInt(args[0]) : 120;
        Samples with = new Samples();
        Samples without = new Samples();
        Samples ratios = new Samples();
        for (int pair = 0; pair < pairs; pair++) {
            boolean oursFirst = pair % 2 == 0;
            double first = millis(oursFirst);
            double second = millis(!oursFirst);
            with.add(oursFirst ? first : second);
            without.add(oursFirst ? second : first);
            ratios.add(oursFirst ? first / second : second / first);
        }
        System.out.printf(
                "start-up ratio %s, with %s ms, without %s ms%n",
                ratios.meanRatio(), with.summary("%.0f"), without.summary("%.0f"));
    }

    private static long millis(boolean starter) throws Exception {
        try (Server server =
                starter ? Server.handled(Sides.Handled.class, "512m") : Server.plain(Sides.HandWritten.class)) {
            return server.startMillis;
        }
    }
}
