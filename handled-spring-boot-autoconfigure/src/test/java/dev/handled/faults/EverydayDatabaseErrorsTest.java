package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.handled.Result;
import dev.handled.testing.Apps;
import dev.handled.testing.Stack;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.TableField;
import org.jooq.UniqueKey;
import org.jooq.impl.CustomTable;
import org.jooq.impl.DSL;
import org.jooq.impl.SQLDataType;
import org.jooq.impl.UpdatableRecordImpl;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** Referenced rows, conflicts and failovers, with each database's own exceptions. */
@Tag("slow")
class EverydayDatabaseErrorsTest {

    @AutoClose
    private static final Databases DATABASES = new Databases();

    private static final Supplier<DataSource> MYSQL =
            SingletonSupplier.of(() -> Result.of(DATABASES::mySql).orElseThrow());

    private static final AtomicReference<Throwable> NEXT = new AtomicReference<>();

    @RestController
    static class Api {
        @RequestMapping("/next")
        void next() throws Throwable {
            throw NEXT.get();
        }
    }

    @AutoClose
    private static final Apps APPS = new Apps(
            Api.class,
            "handled.mappings[0].constraint=fk_mapped",
            "handled.mappings[0].status=422",
            "handled.mappings[1].constraint=ck_age",
            "handled.mappings[1].code=too_young",
            "handled.mappings[1].status=422");

    private static String seen(Stack stack, String method, ThrowingCallable call) {
        NEXT.set(Objects.requireNonNull(catchThrowable(call), "The call succeeded"));
        JsonNode problem = APPS.on(stack).send(method, "/next", null).json();
        return problem.path("status") + " " + problem.path("code").asString();
    }

    private static String seen(ThrowingCallable call) {
        return seen(Stack.TOMCAT, "GET", call);
    }

    @ParameterizedTest
    @ValueSource(strings = {"POSTGRESQL", "MARIADB", "H2", "MYSQL", "SQLITE"})
    void deletingAReferencedRowIsAConflict(String database, @TempDir Path directory) {
        JdbcTemplate jdbc = new JdbcTemplate(
                switch (database) {
                    case "MYSQL" -> MYSQL.get();
                    case "SQLITE" ->
                        new DriverManagerDataSource("jdbc:sqlite:" + directory.resolve("shop.db") + "?foreign_keys=on");
                    default -> DATABASES.source(Databases.Driver.valueOf(database));
                });
        jdbc.execute("create table author (id int primary key)");
        jdbc.execute("""
                create table book (a int, b int, c int, constraint fk_plain foreign key (a) references author (id),
                    constraint fk_strict foreign key (b) references author (id) on delete restrict,
                    constraint fk_mapped foreign key (c) references author (id))""");
        jdbc.execute("insert into author values (1), (2), (3)");
        jdbc.execute("insert into book values (1, 2, 3)");

        for (Stack stack : List.of(Stack.TOMCAT, Stack.NETTY)) {
            assertThat(List.of(
                            seen(stack, "DELETE", () -> jdbc.update("delete from author where id = 1")),
                            seen(stack, "DELETE", () -> jdbc.update("delete from author where id = 2")),
                            seen(stack, "PUT", () -> jdbc.update("delete from author where id = 1")),
                            seen(stack, "DELETE", () -> jdbc.update("delete from author where id = 3"))))
                    .containsExactly(
                            "409 conflict",
                            "409 conflict",
                            "500 internal",
                            database.equals("SQLITE") ? "409 conflict" : "422 unprocessable_content");
        }
        if (!database.equals("SQLITE")) { // which has one message for both directions
            assertThat(seen(Stack.TOMCAT, "DELETE", () -> jdbc.update("insert into book (a) values (9)")))
                    .isEqualTo("500 internal");
        }
        if (database.equals("POSTGRESQL")) {
            DatabaseClient reactive = DatabaseClient.create(Databases.reactive(
                    Databases.Driver.POSTGRESQL, DATABASES.port(Databases.Driver.POSTGRESQL), Databases.PASSWORD));
            assertThat(seen(
                            Stack.NETTY,
                            "DELETE",
                            () -> reactive.sql("delete from author where id = 1")
                                    .then()
                                    .block()))
                    .isEqualTo("409 conflict");
        }
    }

    @Test
    void mySqlsCheckConstraintAndFailover() {
        JdbcTemplate jdbc = new JdbcTemplate(MYSQL.get());
        jdbc.execute("create table person (age int, constraint ck_age check (age > 17))");

        assertThat(seen(() -> jdbc.update("insert into person values (9)"))).isEqualTo("422 too_young");
        jdbc.execute("set global super_read_only = on");
        try {
            assertThat(seen(() -> jdbc.update("insert into person values (20)")))
                    .isEqualTo("503 unavailable");
        } finally {
            jdbc.execute("set global read_only = off");
        }
    }

    @Test
    void postgresExclusionConstraint() {
        JdbcTemplate jdbc = new JdbcTemplate(DATABASES.source(Databases.Driver.POSTGRESQL));
        jdbc.execute("create table stay (nights int4range, exclude using gist (nights with &&))");
        jdbc.execute("insert into stay values ('[1,5)')");

        assertThat(seen(() -> jdbc.update("insert into stay values ('[4,6)')"))).isEqualTo("409 conflict");
    }

    @Test
    void mariaDbsSnapshotIsolation() {
        DataSource source = DATABASES.source(Databases.Driver.MARIADB);
        JdbcTemplate other = new JdbcTemplate(source);
        other.execute("create table stock (id int primary key, count int)");
        other.execute("insert into stock values (1, 1)");
        SingleConnectionDataSource one =
                new SingleConnectionDataSource(Result.of(source::getConnection).orElseThrow(), true);
        try (one) {
            JdbcTemplate own = new JdbcTemplate(one);
            Stream.of("set innodb_snapshot_isolation = on", "begin", "select * from stock")
                    .forEach(own::execute);
            other.update("update stock set count = 2");

            assertThat(seen(() -> own.update("update stock set count = 3"))).isEqualTo("409 conflict");
        }
    }

    static class Notes extends CustomTable<Note> {
        static final Notes TABLE = new Notes();
        final TableField<Note, Integer> id = createField(DSL.name("ID"), SQLDataType.INTEGER);
        final TableField<Note, String> text = createField(DSL.name("TEXT"), SQLDataType.VARCHAR);

        Notes() {
            super(DSL.name("NOTE"));
        }

        @Override
        public Class<Note> getRecordType() {
            return Note.class;
        }

        @Override
        public UniqueKey<Note> getPrimaryKey() {
            return org.jooq.impl.Internal.createUniqueKey(this, DSL.name("PK"), id);
        }
    }

    public static class Note extends UpdatableRecordImpl<Note> {
        public Note() {
            super(Notes.TABLE);
        }
    }

    @Test
    void jooqsOptimisticLock() {
        DSLContext jooq = DSL.using(
                DATABASES.source(Databases.Driver.H2),
                SQLDialect.H2,
                new org.jooq.conf.Settings().withExecuteWithOptimisticLocking(true));
        jooq.execute("create table note (id int primary key, text varchar(9)); insert into note values (1, 'a')");
        Note note = jooq.fetchSingle(Notes.TABLE);
        jooq.execute("update note set text = 'b'");
        note.set(Notes.TABLE.text, "c");

        assertThat(seen(note::store)).isEqualTo("409 conflict");
    }

    /** These servers cannot run here, so the states are those that their drivers and manuals give. */
    @ParameterizedTest
    @CsvSource({
        "23000, 2292, DELETE, 409", "72000, 16000, GET, 503", "99999, 25402, GET, 503", "08006, 1033, GET, 503",
                "42000, 2049, GET, 409", "99999, 25405, GET, 502",
        "23000, 547, DELETE, 409", "S0002, 3960, GET, 409", "S0001, 41302, GET, 409", "S0002, 3906, GET, 503",
                "S0001, 40613, GET, 503", "S0001, 40197, GET, 502",
        "23504, -532, DELETE, 409", "57019, -1032, GET, 503", "40000, 3101, GET, 409", "HY000, 1836, GET, 503",
                "08S01, 1047, GET, 503", "23000, 1452, DELETE, 500"
    })
    void otherVendorsCodes(String state, int code, String method, String status) {
        assertThat(seen(Stack.TOMCAT, method, () -> {
                    throw new SQLException("secret", state, code);
                }))
                .startsWith(status);
    }
}
