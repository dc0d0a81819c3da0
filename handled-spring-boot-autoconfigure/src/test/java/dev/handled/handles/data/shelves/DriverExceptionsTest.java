package dev.handled.handles.data.shelves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.handled.Handle;
import dev.handled.catalog.ProblemCatalog;
import dev.handled.docs.Manual;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.ErrorKind;
import dev.handled.property.Problem;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import java.net.ConnectException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** What the application says about the driver's exception beats the built-in handle for Spring's wrapper. */
class DriverExceptionsTest {

    static class ForTheDriver {
        @Bean
        Handle<Problem> duplicates() {
            return Handle.on(
                    SQLException.class,
                    e -> e.getSQLState().equals("23505")
                            ? Problem.of(ErrorKind.RULE_VIOLATED).code("mine")
                            : null);
        }
    }

    private static String duplicateInsert(Object... parts) {
        try (App app = App.start(
                null,
                Stream.concat(
                                Stream.of(
                                        App.With.DATA,
                                        Books.Setup.class,
                                        "spring.datasource.generate-unique-name=true"),
                                Stream.of(parts))
                        .toArray())) {
            app.bean(JdbcTemplate.class).execute("alter table book add constraint uk_customer_email unique (title)");
            Throwable failure = catchThrowable(() -> List.of(1L, 2L).forEach(id -> {
                Book book = new Book();
                book.id = id;
                book.title = "same";
                app.bean(Books.class).save(book);
            }));
            Outcome outcome = app.bean(OutcomeResolver.class).resolve(failure);
            return outcome.status() + " " + outcome.code() + " "
                    + app.bean(ProblemCatalog.class).types().stream()
                            .map(type -> type.code())
                            .toList();
        }
    }

    @Test
    void aDuplicateInsertThroughJpa() {
        assertThat(duplicateInsert(ForTheDriver.class)).isEqualTo("422 mine []");
        assertThat(duplicateInsert(
                        "handled.mappings[0].exception=org.hibernate.exception.ConstraintViolationException",
                        "handled.mappings[0].code=only_a_code"))
                .isEqualTo("409 only_a_code []");
        assertThat(duplicateInsert(Manual.settings("uk_customer_email")))
                .isEqualTo("409 email_taken [email_taken, still_referenced]");
    }

    @Test
    void aMappingOfAJdkExceptionBelowTheDriversDoesNotWin() {
        try (App app = App.start(
                null, "handled.mappings[0].exception=java.io.IOException", "handled.mappings[0].status=400")) {
            Throwable failure = catchThrowable(() -> new JdbcTemplate(
                            new DriverManagerDataSource(Stub.closedUrl().replace("http", "jdbc:postgresql") + "/shop"))
                    .execute("select 1"));

            assertThat(failure).hasRootCauseInstanceOf(ConnectException.class);
            assertThat(app.bean(OutcomeResolver.class).resolve(failure).status())
                    .isEqualTo(503);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "sql-state=2350, five letters or digits",
        "exception=java.sql.SQLException;constraint=a, more than one of",
        "constraint=a;expose-message=true, database's own message"
    })
    void anInvalidEntryStopsStartUp(String keys, String message) {
        assertThatThrownBy(() -> App.start(
                        null,
                        Stream.of((keys + ";status=409").split(";", -1))
                                .map(key -> "handled.mappings[0]." + key)
                                .toArray()))
                .hasStackTraceContaining(message);
    }

    @Test
    void aSaveAfterTheTransactionsDeadlineIsATimeout() {
        try (App app =
                App.start(null, App.With.DATA, Books.Setup.class, "spring.datasource.generate-unique-name=true")) {
            TransactionTemplate transaction = new TransactionTemplate(app.bean(PlatformTransactionManager.class));
            transaction.setTimeout(1);
            Book book = new Book();
            book.id = 1L;
            book.title = "late";

            Throwable failure = catchThrowable(() -> transaction.executeWithoutResult(status -> {
                await().pollDelay(Duration.ofMillis(2_100)).until(() -> true);
                app.bean(Books.class).save(book);
            }));

            assertThat(app.bean(OutcomeResolver.class).resolve(failure).status())
                    .isEqualTo(504);
        }
    }
}
