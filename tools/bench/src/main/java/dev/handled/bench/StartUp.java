package dev.handled.bench;

/** Compares the time from JVM start to a running server, with and without the starter. The argument {@code shop} starts the application with JPA and Security. */
public final class StartUp {

    private static final int PAIRS = 30;

    private StartUp() {}

    public static void main(String[] args) throws Exception {
        boolean shop = args.length > 0;
        Samples with = new Samples();
        Samples without = new Samples();
        Samples ratios = new Samples();
        for (int pair = 0; pair < PAIRS; pair++) {
            boolean oursFirst = pair % 2 == 0;
            double first = millis(oursFirst, shop);
            double second = millis(!oursFirst, shop);
            with.add(oursFirst ? first : second);
            without.add(oursFirst ? second : first);
            ratios.add(oursFirst ? first / second : second / first);
        }
        System.out.printf(
                "start-up ratio %s, with %s ms, without %s ms%n",
                ratios.meanRatio(), with.summary("%.0f"), without.summary("%.0f"));
    }

    private static long millis(boolean starter, boolean shop) throws Exception {
        try (Server server = starter
                ? Server.handled(shop ? Shop.class : Sides.Handled.class, "512m")
                : Server.plain(shop ? Shop.class : Sides.HandWritten.class)) {
            return server.startMillis;
        }
    }
}
