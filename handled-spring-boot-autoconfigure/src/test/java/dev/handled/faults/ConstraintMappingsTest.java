package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.docs.Manual;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.testing.App;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.r2dbc.core.DatabaseClient;

/** Mappings by constraint and SQL state, with each driver's own exceptions. */
@Tag("slow")
class ConstraintMappingsTest {

    @AutoClose
    private static final Databases DATABASES = new Databases();

    @AutoClose
    private static final App APP = App.start(
            null,
            "handled.mappings[0].constraint=UK_member_email",
            "handled.mappings[0].code=email_taken",
            "handled.mappings[1].constraint=fk_member_boss",
            "handled.mappings[1].code=no_boss",
            "handled.mappings[1].status=422",
            "handled.mappings[2].constraint=ck_member_age",
            "handled.mappings[2].code=too_young",
            "handled.mappings[2].status=422",
            "handled.mappings[3].sql-state=22001",
            "handled.mappings[3].code=too_long",
            "handled.mappings[3].status=400",
            "handled.mappings[4].exception=org.springframework.dao.DataIntegrityViolationException",
            "handled.mappings[4].code=other",
            "handled.mappings[4].status=409");

    private static String seen(ThrowingCallable call) {
        Outcome outcome = APP.bean(OutcomeResolver.class).resolve(catchThrowable(call));
        return outcome.status() + " " + outcome.code();
    }

    @Test
    void theGuidesMappingsCoverWhatAPostgresColumnCannotHold() {
        JdbcTemplate jdbc = new JdbcTemplate(DATABASES.source(Databases.Driver.POSTGRESQL));
        jdbc.execute("create table credits (name varchar(3), amount numeric(5, 2))");
        try (App app = App.start(null, Manual.settings("22001"))) {
            assertThat(List.of(new Object[] {"long", 1}, new Object[] {"a", 1000000}, new Object[] {"a\0", 1}))
                    .map(row -> app.bean(OutcomeResolver.class)
                            .resolve(catchThrowable(() -> jdbc.update("insert into credits values (?, ?)", row))))
                    .map(outcome -> outcome.status() + " " + outcome.code())
                    .containsExactly("400 too_long", "400 out_of_range", "400 invalid_character");
        }
    }

    @ParameterizedTest
    @EnumSource
    void theConstraintDecidesWhateverTheValuesSay(Databases.Driver driver) {
        JdbcTemplate jdbc = new JdbcTemplate(DATABASES.source(driver));
        jdbc.execute("drop table if exists members");
        jdbc.execute("""
                create table members (id int primary key, email varchar(9), nick varchar(99), boss int, age int,
                    constraint uk_member_email unique (email), constraint uk_member_nick unique (nick),
                    constraint fk_member_boss foreign key (boss) references members (id), constraint ck_member_age check (age > 17))""");
        String insert = "insert into members values (?, ?, ?, ?, ?)";
        String nick = "' for key 'uk_member_email' constraint \"uk_member_email\"";
        jdbc.update(insert, 1, "a", nick, 1, 20);

        assertThat(List.of(
                        seen(() -> jdbc.update(insert, 2, "a", "b", 1, 20)),
                        seen(() -> jdbc.batchUpdate(
                                insert, List.of(new Object[] {2, "a", "b", 1, 20}, new Object[] {3, "a", "c", 1, 20}))),
                        seen(() -> jdbc.update(insert, 2, "b", "b", 9, 20)),
                        seen(() -> jdbc.update(insert, 2, "b", "b", 1, 9)),
                        seen(() -> jdbc.update(insert, 2, "b".repeat(10), "b", 1, 20)),
                        seen(() -> jdbc.update(insert, 2, "b", nick, 1, 20))))
                .containsExactly(
                        "409 email_taken",
                        "409 email_taken",
                        "422 no_boss",
                        "422 too_young",
                        "400 too_long",
                        "409 other");
        if (driver == Databases.Driver.POSTGRESQL || driver == Databases.Driver.MARIADB) {
            DatabaseClient reactive =
                    DatabaseClient.create(Databases.reactive(driver, DATABASES.port(driver), Databases.PASSWORD));
            assertThat(seen(() -> reactive.sql("insert into members values (2, 'a', 'b', 1, 20)")
                            .then()
                            .block()))
                    .isEqualTo("409 email_taken");
        }
    }
}
