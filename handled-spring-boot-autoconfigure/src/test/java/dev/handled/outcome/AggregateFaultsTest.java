package dev.handled.outcome;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandleRegistry;
import dev.handled.HandledException;
import dev.handled.property.ErrorKind;
import dev.handled.testing.Logs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/** Which of an aggregate's faults its one log entry shows. */
class AggregateFaultsTest {

    private static final HandleRegistry REGISTRY = HandleRegistry.builder().build();
    private static final Pattern FRAME = Pattern.compile("at app\\.(\\w+)\\.run");

    private static Throwable at(String place) {
        return at(place, new IllegalStateException());
    }

    private static Throwable at(String place, Throwable error) {
        error.setStackTrace(new StackTraceElement[] {new StackTraceElement("app." + place, "run", null, 1)});
        return error;
    }

    private static List<Throwable> list(int count, IntFunction<Throwable> member) {
        return IntStream.range(0, count).mapToObj(member).collect(Collectors.toCollection(ArrayList::new));
    }

    /** Each suppresses the one before. */
    private static List<Throwable> attempts(int count, IntFunction<String> place) {
        List<Throwable> attempts = list(count, i -> at(place.apply(i)));
        IntStream.range(1, count).forEach(i -> attempts.get(i).addSuppressed(attempts.get(i - 1)));
        return attempts;
    }

    /** Its cause fills a whole trace, which so ends before what it suppressed. */
    private static Throwable crowdingOut(Throwable suppressed, String place) {
        Throwable gaveUp = at(
                place, new IllegalStateException(attempts(1_100, i -> "Attempt").get(1_099)));
        gaveUp.addSuppressed(suppressed);
        return gaveUp;
    }

    private static List<String> framesLogged(List<Throwable> members) {
        return framesLogged(new FailureReporter(Map.of(), counted -> {}), members);
    }

    private static List<String> framesLogged(FailureReporter reporter, List<Throwable> members) {
        try (Logs logs = new Logs()) {
            reporter.report(Outcome.of(REGISTRY, members), () -> "POST /rows");
            return FRAME.matcher(logs.only())
                    .results()
                    .map(frame -> frame.group(1))
                    .toList();
        }
    }

    @Test
    void attemptsOfAFewKindsLeaveRoomForABugAlsoInAStorm() {
        FailureReporter limited = new FailureReporter(Map.of(), counted -> {}, 1);
        for (String bug : List.of("First", "Second")) {
            Random random = new Random(1);
            List<Throwable> members = attempts(600, i -> "Kind" + random.nextInt(7));
            members.add(at(bug));

            assertThat(framesLogged(limited, members)).contains(bug);
        }
    }

    @Test
    void combinationsOfKnownPlacesLeaveRoomForABug() {
        List<Throwable> members = list(25, i -> at("Wrapper" + i / 5, new RuntimeException(at("Cause" + i % 5))));
        members.add(at("Bug"));

        assertThat(framesLogged(members)).contains("Bug", "Wrapper4", "Cause4");
    }

    @Test
    void twentyAreLoggedBesideTheOneThatDecided() {
        assertThat(framesLogged(list(30, i -> at("Bug" + i)))).hasSize(21).endsWith("Bug20");
    }

    @Test
    void aBugComesBeforeOtherServerFaults() {
        List<Throwable> members =
                list(30, i -> at("Busy" + i, new HandledException("busy", null, ErrorKind.UNAVAILABLE)));
        members.add(at("Bug"));

        assertThat(framesLogged(members)).hasSize(21).startsWith("Busy0", "Bug");
    }

    @Test
    void aMemberBeyondTheEndOfTheFirstTraceIsLogged() {
        List<Throwable> members = attempts(1_100, i -> i == 5 ? "Bug" : "Attempt");
        Collections.reverse(members);

        assertThat(framesLogged(members)).contains("Bug");
    }

    @Test
    void whatALongCauseCrowdsOutOfATraceIsLoggedOnItsOwn() {
        Throwable bug = at("Bug");
        Throwable gaveUp = crowdingOut(bug, "Attempt");

        assertThat(List.of(List.of(gaveUp), List.of(gaveUp, bug), List.of(at("Attempt"), gaveUp, bug)))
                .allSatisfy(members -> assertThat(framesLogged(members)).containsOnlyOnce("Bug"));
        assertThat(AggregateFaults.notShownBy(gaveUp, Outcome.of(REGISTRY, List.of(gaveUp, bug))))
                .containsExactly(bug);
    }

    @Test
    void aBugThatAMemberSuppressedAfterManyOthersIsLogged() {
        Throwable batch = at("Row");
        list(2_000, i -> at(i < 1_999 ? "Row" : "Bug")).forEach(batch::addSuppressed);

        assertThat(framesLogged(List.of(at("Row"), batch))).contains("Bug");
    }

    @Test
    void whatOneMemberCouldNotShowIsShownForALaterOne() {
        Throwable bug = at("Bug");
        Throwable gaveUp = crowdingOut(bug, "GaveUp");

        assertThat(framesLogged(List.of(at("First"), gaveUp, at("Wrapper", new RuntimeException(bug)))))
                .containsSubsequence("GaveUp", "Wrapper", "Bug");
        assertThat(framesLogged(List.of(at("First"), gaveUp, bug))).contains("Bug");
    }

    @Test
    void aBugBehindAKnownPlaceThatATraceDidNotReachIsLogged() {
        Throwable shared = at("Io", new IllegalStateException(at("Bug")));
        Throwable gaveUp = crowdingOut(shared, "GaveUp");

        assertThat(framesLogged(List.of(at("Io"), gaveUp, shared))).contains("Bug");
    }

    @Test
    void theSameFaultsInAnotherOrderAreARepeat() {
        FailureReporter limited = new FailureReporter(Map.of(), counted -> {}, 1);

        assertThat(framesLogged(limited, List.of(at("A"), at("B"), at("C")))).hasSize(3);
        assertThat(framesLogged(limited, List.of(at("C"), at("A"), at("B")))).isEmpty();
        assertThat(framesLogged(limited, List.of(at("C"), at("A")))).hasSize(2);
    }

    @Test
    void aMemberThatMakesUpCausesWithoutEndIsSearchedOnce() {
        AtomicInteger made = new AtomicInteger();
        class Endless extends RuntimeException {
            Endless() {
                super(null, null, false, false);
            }

            @Override
            public synchronized Throwable getCause() {
                return made.incrementAndGet() < 1_000_000 ? new Endless() : null;
            }
        }

        assertThat(framesLogged(List.of(at("First"), new Endless(), at("Bug")))).containsExactly("First", "Bug");
        assertThat(made).hasValueLessThan(200_000);
    }

    /** A checkpoint moves the frames to a suppressed note. */
    @Test
    void membersThatPassedACheckpointAreToldByItsNote() {
        List<Throwable> members = list(3, i -> at(i < 2 ? "Same" : "Other"));
        members.forEach(
                member -> Mono.error(member).checkpoint("row").onErrorComplete().block());

        assertThat(members)
                .allSatisfy(member -> assertThat(member.getSuppressed()).hasSize(1));
        assertThat(AggregateFaults.notShownBy(members.get(0), Outcome.of(REGISTRY, members)))
                .containsExactly(members.get(2));
    }

    @Test
    void everyPlaceOfARandomAggregateIsLoggedWhileThereIsRoom() {
        Random random = new Random(7);
        for (int round = 0; round < 300; round++) {
            Set<String> places = new TreeSet<>();
            List<Throwable> members = new ArrayList<>();
            for (int i = 1 + random.nextInt(60); i > 0; i--) {
                Throwable cause =
                        members.isEmpty() || random.nextBoolean() ? null : members.get(random.nextInt(members.size()));
                String place = "Place" + random.nextInt(21);
                places.add(place);
                members.add(at(place, new IllegalStateException("", cause)));
            }
            for (Throwable member : members) {
                Throwable other = members.get(random.nextInt(members.size()));
                if (!other.equals(member) && random.nextInt(4) == 0) {
                    member.addSuppressed(other);
                }
            }
            Collections.shuffle(members, random);

            assertThat(framesLogged(members)).as("round %d", round).containsAll(places);
        }
    }
}
