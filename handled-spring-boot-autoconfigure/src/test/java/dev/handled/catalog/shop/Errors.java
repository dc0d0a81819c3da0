package dev.handled.catalog.shop;

import dev.handled.Handle;
import dev.handled.catalog.AsProblem;
import dev.handled.catalog.ProblemType;
import dev.handled.catalog.library.Library;
import dev.handled.property.ErrorKind;
import dev.handled.property.RateLimit;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.logging.LogLevel;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.server.ResponseStatusException;

/** The errors of an application whose package is scanned. */
public final class Errors {

    private Errors() {}

    public enum Carrier {
        POST,
        COURIER
    }

    public record Parcel(String label, int grams) {}

    public sealed interface OrderError {

        @AsProblem(kind = ErrorKind.NOT_FOUND, code = "order_missing", message = "No order {id}")
        record Missing(long id) implements OrderError {}

        @AsProblem(
                kind = ErrorKind.CONFLICT,
                code = "shipped",
                title = "Shipped <already>",
                description = "It is <b>gone</b> & away.",
                members = {"at", "carrier", "parcels", "note"})
        record Shipped(Instant at, Carrier carrier, List<Parcel> parcels, Optional<String> note)
                implements OrderError {}

        enum Blocked implements OrderError {
            @AsProblem(kind = ErrorKind.CONFLICT, code = "on hold")
            ON_HOLD,
            @AsProblem(kind = ErrorKind.UNAVAILABLE, code = "stocktaking")
            STOCKTAKING
        }
    }

    @AsProblem(kind = ErrorKind.RULE_VIOLATED, code = "too_heavy", members = "maxGrams")
    public abstract static class Weight extends RuntimeException {}

    public static class TooHeavy extends Weight {
        public int getMaxGrams() {
            return 30_000;
        }
    }

    public static class ByBean extends RuntimeException {}

    public static class Mapped extends RuntimeException {}

    public static class ByHandleOn extends RuntimeException {}

    @ResponseStatus(HttpStatus.GONE)
    public static class Retired extends RuntimeException {}

    public static class OwnStatus extends ResponseStatusException {
        public OwnStatus() {
            super(HttpStatus.GONE);
        }
    }

    public static class Forgotten extends RuntimeException {}

    public static class OnlyLogged extends RuntimeException {}

    public static class OnlyCoded extends Mapped {}

    public static class OwnLevel extends RuntimeException implements Handle<LogLevel> {
        @Override
        public Optional<LogLevel> handle(Throwable error) {
            return Optional.of(LogLevel.INFO);
        }
    }

    public static class FromALibrary extends Library.Base {}

    @AsProblem(kind = ErrorKind.NOT_FOUND, title = "No such coupon", members = "coupon")
    public record Uncoded(String coupon) {}

    @AsProblem(kind = ErrorKind.CONFLICT, code = "a/b")
    public record Slashed() {}

    @AutoConfigurationPackage
    public static class Declarations {

        @Bean
        ProblemType<ByBean> byBean() {
            return ProblemType.of(ByBean.class, ErrorKind.FORBIDDEN).code("not_yours");
        }

        @Bean
        Handle<ErrorKind> byHandleOn() {
            return Handle.on(ByHandleOn.class, e -> ErrorKind.CONFLICT);
        }

        @Bean
        Handle<LogLevel> onlyLogged() {
            return Handle.on(OnlyLogged.class, e -> LogLevel.INFO);
        }

        @Bean
        Handle<RateLimit> wide() {
            return Handle.on(RuntimeException.class, e -> null);
        }
    }

    /** The declarations and mappings, and further parts of an application. */
    public static Object[] with(Object... parts) {
        return Stream.concat(
                        Arrays.stream(parts),
                        Stream.of(
                                Declarations.class,
                                "handled.mappings[0].exception=" + Mapped.class.getName(),
                                "handled.mappings[0].retry-after=30",
                                "handled.mappings[0].code=slow_down",
                                "handled.mappings[1].exception=" + OnlyCoded.class.getName(),
                                "handled.mappings[1].code=only_coded"))
                .toArray();
    }
}
