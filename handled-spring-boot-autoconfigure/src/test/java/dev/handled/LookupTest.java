package dev.handled;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.property.ErrorCode;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.Logs;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookupTest {

    private final HandleRegistry empty = HandleRegistry.builder().build();

    private static HandledException listing(Throwable cause, Object... properties) {
        return new HandledException("test", cause, properties);
    }

    @Test
    void visitsOutermostFirstAndMembersDepthFirstButNothingSuppressed() {
        Throwable members = HandledException.all(List.of(listing(listing(null, "a2"), "a1"), listing(null, "b")));
        Throwable error = listing(members, "outer");
        error.addSuppressed(listing(null, "suppressed"));

        assertThat(empty.handleAll(error, String.class)).containsExactly("outer", "a1", "a2", "b");
    }

    @Test
    void asksTheLinkThenHandlesInOrderThenBuiltIns() {
        HandleRegistry registry = HandleRegistry.builder()
                .addBuiltIn("default", String.class, error -> Optional.of("built-in"))
                .add(String.class, Handle.on(HandledException.class, error -> "first"))
                .add(String.class, error -> Optional.of("second"))
                .build();

        assertThat(registry.handleAll(listing(new IOException(), "itself"), String.class))
                .containsExactly("itself", "first", "second", "built-in", "second", "built-in");
    }

    @Test
    void askingForAnExceptionTypeIsADowncast() {
        SQLException root = new SQLException();

        assertThat(empty.handle(new RuntimeException(new IOException(root)), SQLException.class))
                .containsSame(root);
    }

    @Test
    void aListedExceptionIsAskedInItsPlaceWithHandlesAndCauses() {
        HandleRegistry registry = HandleRegistry.builder()
                .add(String.class, Handle.on(IOException.class, error -> "held"))
                .build();

        assertThat(registry.handleAll(
                        listing(null, "before", new RuntimeException(new IOException()), "after"), String.class))
                .containsExactly("before", "held", "after");
    }

    @Test
    void aHandleOfABundleAnswersForItsPartsAndOneOfASubtypeForTheSupertype() {
        HandleRegistry registry = HandleRegistry.builder()
                .add(
                        Problem.class,
                        Handle.on(
                                IOException.class,
                                error -> Problem.of(ErrorKind.CONFLICT).code("taken")))
                .add(Integer.class, Handle.on(IOException.class, error -> 7))
                .build();

        assertThat(registry.handle(new IOException(), ErrorCode.class)).contains(new ErrorCode("taken"));
        assertThat(registry.handle(new IOException(), Number.class)).contains(7);
        assertThat(registry.handle(new IOException(), Long.class)).isEmpty();
    }

    @Test
    void oneBundleServesSeveralMembers() {
        Problem shared = Problem.of(ErrorKind.NOT_FOUND);

        assertThat(empty.handleAll(List.of(shared.toException(), shared.toException()), ErrorKind.class))
                .hasSize(2);
    }

    @Test
    void aHandleThatThrowsOrReturnsNullIsLoggedOnceAndSkipped() {
        HandleRegistry registry = HandleRegistry.builder()
                .add("thrower", String.class, error -> {
                    throw new NoClassDefFoundError("gone");
                })
                .add("nuller", String.class, LookupTest::returnNull)
                .add(String.class, error -> Optional.of("sound"))
                .build();

        try (Logs logs = new Logs()) {
            for (int i = 0; i < 3; i++) {
                assertThat(registry.handle(new IOException(), String.class)).contains("sound");
            }
            assertThat(logs.lines())
                    .satisfiesExactly(
                            line -> assertThat(line).contains("'thrower'", "NoClassDefFoundError"),
                            line -> assertThat(line).contains("'nuller'", "returned null"));
        }
    }

    @SuppressWarnings("NullOptional")
    private static Optional<String> returnNull(Throwable error) {
        return null;
    }

    @Test
    void aLinkWhosePropertiesThrowStillLeadsToItsCause() {
        HandledException broken = new HandledException("broken", listing(null, "deep")) {
            @Override
            public List<?> properties() {
                throw new IllegalStateException();
            }
        };

        assertThat(empty.handle(broken, String.class)).contains("deep");
    }

    @Test
    void aHandleMayAskTheRegistryAboutTheSameError() {
        AtomicReference<HandleRegistry> built = new AtomicReference<>();
        HandleRegistry registry = HandleRegistry.deferred(built::get);
        built.set(HandleRegistry.builder()
                .add(
                        Problem.class,
                        error -> registry.handle(error, Integer.class)
                                .map(number -> Problem.of(ErrorKind.NOT_FOUND).code("n" + number)))
                .build());

        try (Logs logs = new Logs()) {
            assertThat(registry.handle(new RuntimeException(listing(null, 404)), ErrorCode.class))
                    .contains(new ErrorCode("n404"));
            assertThat(logs.lines()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"1000, true", "1001, false", "50000, false"})
    void theWalkEndsAtLinkOneThousand(int links, boolean found) {
        Throwable error = HandledException.stackless("root", null, "answer");
        for (int i = 1; i < links; i++) {
            error = HandledException.stackless("wrapper", error);
        }

        assertThat(empty.handle(error, String.class).isPresent()).isEqualTo(found);
        assertThat(empty.handleAll(error, String.class)).hasSize(found ? 1 : 0);
    }

    @Test
    void bundlesThatListThemselvesOrNeverEndAreBounded() {
        class Endless implements Handleable {
            @Override
            public List<?> properties() {
                return List.of(this, new Endless(), new Endless());
            }
        }

        assertThat(empty.handle(listing(listing(null, "beyond"), new Endless()), String.class))
                .contains("beyond");
    }

    @Test
    void aBuiltRegistryIgnoresLaterAdditions() {
        HandleRegistry.Builder builder = HandleRegistry.builder();
        HandleRegistry registry = builder.build();
        builder.add(String.class, error -> Optional.of("late"));

        assertThat(registry.handle(new IOException(), String.class)).isEmpty();
    }

    @Test
    void explainsWhoAnsweredWhatWithoutAnyMessage() {
        HandleRegistry registry = HandleRegistry.builder()
                .add(
                        "missingOrder",
                        Problem.class,
                        Handle.on(
                                IOException.class,
                                error -> Problem.of(ErrorKind.NOT_FOUND).code("gone")))
                .addBuiltIn("jdbc", ErrorKind.class, Handle.on(SQLException.class, error -> ErrorKind.UNAVAILABLE))
                .build();
        SQLException shared = new SQLException("secret");

        assertThat(registry.explain(
                        HandledException.all(List.of(new IOException(shared), new IllegalStateException(shared)))))
                .hasToString("""
                dev.handled.HandledException
                  = itself: Aggregate[2 members]
                  member java.io.IOException
                    = missingOrder: NOT_FOUND, ErrorCode[value=gone]
                    wraps java.sql.SQLException
                      = built-in jdbc: UNAVAILABLE
                  member java.lang.IllegalStateException
                    wraps java.sql.SQLException (as above)""");
    }

    @Test
    void theCachesPinNoClassLoader() throws Exception {
        HandleRegistry registry = HandleRegistry.builder()
                .add(String.class, error -> Optional.of("any"))
                .build();
        WeakReference<ClassLoader> loader = askAboutAForeignClass(registry);

        Awaitility.await().until(() -> {
            System.gc();
            return loader.get() == null;
        });
        assertThat(registry.handle(new IOException(), String.class)).contains("any");
    }

    private static WeakReference<ClassLoader> askAboutAForeignClass(HandleRegistry registry) throws Exception {
        URL[] classes = {Foreign.class.getProtectionDomain().getCodeSource().getLocation()};
        try (URLClassLoader loader = new URLClassLoader(classes, null)) {
            Class<?> type = loader.loadClass(Foreign.class.getName());
            Object error = type.getConstructor().newInstance();
            assertThat(registry.handle(error, String.class)).contains("any");
            assertThat(registry.handle(error, type)).isPresent();
            return new WeakReference<>(loader);
        }
    }

    public static final class Foreign extends RuntimeException {}
}
