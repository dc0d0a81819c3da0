package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.model.IndexOptions;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import dev.handled.property.Effect;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.bson.Document;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.data.mongodb.MongoTransactionManager;
import org.springframework.data.mongodb.core.BulkOperations;
import org.springframework.data.mongodb.core.MongoTemplate;
import org.springframework.transaction.support.TransactionTemplate;

/** A real MongoDB replica set of one member. Its fail points give the errors that need several members to come about. */
@Tag("slow")
class MongoServerTest {

    private static final int PORT = URI.create(Stub.closedUrl()).getPort();

    @AutoClose
    private static final App APP = App.start(null);

    private static Process server;
    private static MongoClient client;
    private static MongoTemplate mongo;

    @BeforeAll
    static void start(@TempDir Path directory) throws IOException {
        server = new ProcessBuilder(
                        Programs.find("mongod", "mongodb").toString(),
                        "--dbpath",
                        directory.toString(),
                        "--bind_ip",
                        "127.0.0.1",
                        "--port",
                        Integer.toString(PORT),
                        "--nounixsocket",
                        "--replSet",
                        "test",
                        "--setParameter",
                        "enableTestCommands=1")
                .redirectErrorStream(true)
                .redirectOutput(new File("target/mongod.log"))
                .start();
        client = connect(PORT, 60_000);
        mongo = new MongoTemplate(client, "shop");
        admin("{replSetInitiate: {_id: 'test', members: [{_id: 0, host: '127.0.0.1:" + PORT + "'}]}}");
        awaitPrimary();
        mongo.createCollection("parcels");
    }

    @AfterAll
    static void stop() throws InterruptedException {
        if (server != null) {
            server.destroyForcibly().waitFor();
            client.close();
        }
    }

    private static MongoClient connect(int port, int patience) {
        return MongoClients.create("mongodb://127.0.0.1:" + port
                + "/?directConnection=true&retryWrites=false&serverSelectionTimeoutMS=" + patience);
    }

    private static Document admin(String command) {
        return client.getDatabase("admin").runCommand(Document.parse(command));
    }

    private static void awaitPrimary() {
        await().atMost(Duration.ofMinutes(1)).until(() -> admin("{hello: 1}").getBoolean("isWritablePrimary"));
    }

    private static String seen(ThrowingCallable call) {
        Outcome outcome = APP.bean(OutcomeResolver.class).resolve(catchThrowable(call));
        return outcome.status() + " " + outcome.effect().map(Effect::name).orElse("-");
    }

    private static List<Document> ids(String... ids) {
        return Stream.of(ids).map(id -> new Document("_id", id)).toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "errorCode: 11602 | 502 UNKNOWN",
                "errorCode: 11600 | 502 UNKNOWN",
                "errorCode: 24 | 409 NONE",
                "errorCode: 251 | 409 NONE",
                "errorCode: 2 | 500 -",
                "writeConcernError: {code: 64, errmsg: 'timed out'} | 504 UNKNOWN",
                "writeConcernError: {code: 10107, errmsg: 'not primary'} | 502 UNKNOWN"
            })
    void aFailedWrite(String failure, String expected) {
        admin("{configureFailPoint: 'failCommand', mode: {times: 2}, data: {failCommands: ['insert'], " + failure
                + "}}");

        assertThat(seen(() -> mongo.insert(new Document(), "parcels"))).isEqualTo(expected);
        assertThat(seen(() -> mongo.insert(List.of(new Document(), new Document()), "parcels")))
                .isEqualTo(expected);
    }

    @Test
    void aServerThatSteppedDownIsUnavailable() {
        admin("{replSetStepDown: 60, force: true}");
        try {
            assertThat(seen(() -> mongo.insert(new Document(), "parcels"))).isEqualTo("503 NONE");
        } finally {
            admin("{replSetFreeze: 0}");
            awaitPrimary();
        }
    }

    @Test
    void aDuplicateInABulkWriteMayFollowStoredDocuments() {
        mongo.insert(ids("a"), "parcels");

        assertThat(List.of(
                        seen(() -> mongo.insert(ids("a", "b"), "parcels")),
                        seen(() -> mongo.insert(ids("c", "a"), "parcels")),
                        seen(() -> mongo.bulkOps(BulkOperations.BulkMode.UNORDERED, "parcels")
                                .insert(ids("a", "d"))
                                .execute())))
                .containsExactly("409 NONE", "409 UNKNOWN", "409 UNKNOWN");
    }

    @Test
    void aCommitThatWasAppliedBeforeTheServerWentAwayIsNotRepeated() throws IOException {
        try (Line line = Line.crashingAfter(PORT, Pattern.compile("commitTransaction"));
                MongoClient through = connect(line.port(), 3_000)) {
            MongoTemplate template = new MongoTemplate(through, "shop");
            TransactionTemplate transaction =
                    new TransactionTemplate(new MongoTransactionManager(template.getMongoDatabaseFactory()));

            assertThat(seen(() ->
                            transaction.executeWithoutResult(status -> template.insert(ids("committed"), "parcels"))))
                    .isEqualTo("502 UNKNOWN");
            await().until(() -> mongo.findById("committed", Document.class, "parcels") != null);
        }
    }

    @Test
    void anIndexOfANestedFieldIsNotTakenForTheTopLevelOne() {
        mongo.getCollection("users").createIndex(new Document("email", 1), new IndexOptions().unique(true));
        mongo.getCollection("users").createIndex(new Document("billing.email", 1), new IndexOptions().unique(true));
        BiFunction<String, String, Document> user =
                (email, billing) -> new Document("email", email).append("billing", new Document("email", billing));
        mongo.insert(user.apply("a", "a"), "users");
        String first = "handled.mappings[0].";

        for (String mapped : List.of("email_1", "billing.email_1")) {
            try (App app = App.start(null, first + "constraint=" + mapped, first + "code=mapped")) {
                assertThat(Stream.of(user.apply("a", "b"), user.apply("b", "a"))
                                .map(twin -> app.bean(OutcomeResolver.class)
                                        .resolve(catchThrowable(() -> mongo.insert(twin, "users")))
                                        .code()))
                        .containsExactlyElementsOf(
                                mapped.equals("email_1")
                                        ? List.of("mapped", "already_exists")
                                        : List.of("already_exists", "mapped"));
            }
        }
    }
}
