package dev.handled.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import de.bwaldvogel.mongo.MongoServer;
import de.bwaldvogel.mongo.backend.memory.MemoryBackend;
import de.bwaldvogel.mongo.bson.Document;
import de.bwaldvogel.mongo.exception.MongoServerError;
import dev.handled.HandleRegistry;
import dev.handled.testing.App;
import dev.handled.testing.Stub;
import io.netty.channel.Channel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.assertj.core.api.AbstractStringAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.data.mongodb.core.MongoTemplate;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.data.redis.core.script.RedisScript;
import redis.clients.jedis.Jedis;
import redis.embedded.RedisServer;

/** MongoDB's driver against a server that speaks its protocol, and both Redis clients against Redis. */
@Tag("slow")
class OtherStoresTest {

    @AutoClose
    private static final App APP = App.start(null);

    private static AbstractStringAssert<?> answer(ThrowingCallable call) {
        return Answers.assertOf(APP.bean(HandleRegistry.class), catchThrowable(call));
    }

    private static void insert(int port, String collection) {
        try (MongoClient client = MongoClients.create(
                "mongodb://127.0.0.1:" + port + "/?retryWrites=false&serverSelectionTimeoutMS=1500")) {
            new MongoTemplate(client, "shop").insert(new org.bson.Document("_id", 1), collection);
        }
    }

    @Test
    void mongoDb() {
        MongoServer server = new MongoServer(new MemoryBackend() {
            @Override
            public Document handleCommand(Channel channel, String database, String command, Document query) {
                String collection = String.valueOf(query.get("insert"));
                if (collection.equals("cut")) {
                    channel.close().awaitUninterruptibly();
                } else if (collection.startsWith("code")) {
                    throw new MongoServerError(Integer.parseInt(collection.substring("code".length())), "secret");
                }
                return super.handleCommand(channel, database, command, query);
            }
        });
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        int port = server.getLocalAddress().getPort();
        try {
            insert(port, "parcels");
            answer(() -> insert(port, "parcels")).isEqualTo("409, attempts 1 and 1");
            answer(() -> insert(port, "code112")).isEqualTo("409, attempts 1 and 1");
            answer(() -> insert(port, "code50")).isEqualTo("504 retryable, attempts 1 and 3");
            answer(() -> insert(port, "code2")).isEqualTo("500, attempts 1 and 1");
            answer(() -> insert(port, "cut")).isEqualTo("502, attempts 1 and 3");
        } finally {
            server.shutdownNow();
        }
        answer(() -> insert(port, "parcels")).isEqualTo("503 retryable, attempts 3 and 3");
    }

    private static void count(boolean lettuce, int port, String password) throws Exception {
        run(lettuce, port, password, redis -> redis.opsForValue().increment("parcels"));
    }

    private static void run(boolean lettuce, int port, String password, Consumer<StringRedisTemplate> command)
            throws Exception {
        RedisStandaloneConfiguration settings = new RedisStandaloneConfiguration("127.0.0.1", port);
        settings.setPassword(password);
        var connections = lettuce ? new LettuceConnectionFactory(settings) : new JedisConnectionFactory(settings);
        connections.afterPropertiesSet();
        try {
            command.accept(new StringRedisTemplate(connections));
        } finally {
            connections.destroy();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void redis(boolean lettuce) throws Exception {
        int port = URI.create(Stub.closedUrl()).getPort();
        answer(() -> count(lettuce, port, "pw")).isEqualTo("503 retryable, attempts 3 and 3");

        RedisServer server = RedisServer.newRedisServer()
                .bind("127.0.0.1")
                .port(port)
                .setting("requirepass pw")
                .setting("save \"\"")
                .build();
        server.start();
        try (Line line = new Line(port, Fault.CUT_BEFORE_REQUEST, Pattern.compile("INCR"), () -> false)) {
            count(lettuce, port, "pw");
            answer(() -> count(lettuce, port, "wrong")).isEqualTo("500, attempts 1 and 1");
            answer(() -> count(lettuce, port, null)).isEqualTo("500, attempts 1 and 1");
            if (!lettuce) { // Lettuce reconnects, and sends the command again by itself
                answer(() -> count(false, line.port(), "pw")).isEqualTo("502, attempts 1 and 3");
            }
        } finally {
            server.stop();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void redisThatCannotServeNow(boolean lettuce) throws Exception {
        int port = URI.create(Stub.closedUrl()).getPort();
        RedisServer server = RedisServer.newRedisServer()
                .bind("127.0.0.1")
                .port(port)
                .setting("save \"\"")
                .build();
        server.start();
        try (Jedis admin = new Jedis("127.0.0.1", port)) {
            String unavailable = "503 retryable, attempts 3 and 3";
            // A script lets the real server send what it otherwise sends only while it starts.
            answer(() -> run(
                            lettuce,
                            port,
                            null,
                            redis -> redis.execute(
                                    RedisScript.of(
                                            "return redis.error_reply('LOADING Redis is loading the dataset in memory')"),
                                    List.of())))
                    .isEqualTo(unavailable);

            try (Line line = new Line(port, Fault.RESET_AFTER_REQUEST, Pattern.compile("INCR"), () -> true)) {
                answer(() -> count(lettuce, line.port(), null)).isEqualTo("502, attempts 1 and 3");
            }
            assertThat(admin.get("parcels")).isNotNull();

            admin.set("parcels", "many");
            answer(() -> count(lettuce, port, null)).isEqualTo("500, attempts 1 and 1");

            admin.replicaof("127.0.0.1", URI.create(Stub.closedUrl()).getPort());
            answer(() -> count(lettuce, port, null)).isEqualTo(unavailable);

            admin.configSet("maxclients", "1");
            answer(() -> count(lettuce, port, null)).isEqualTo(unavailable);
        } finally {
            server.stop();
        }
    }
}
