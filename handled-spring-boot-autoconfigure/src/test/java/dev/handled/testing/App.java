package dev.handled.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.client.ReactorResourceFactory;

/** A real application on a loopback port, and a real client for it. */
public final class App implements AutoCloseable {

    public static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** The test class path holds every integration. These stay off unless a test asks for them. */
    public enum With {
        SECURITY("security"),
        DATA("jdbc|jpa|hibernate|\\.data\\.|transaction|persistence|\\.sql\\."),
        GRPC("grpc"),
        KAFKA("kafka"),
        ACTUATOR("actuate|health|micrometer|Observation|metrics"),
        GRAPHQL("graphql\\.autoconfigure"),
        SPRINGDOC("springdoc");

        private final String pattern;

        With(String pattern) {
            this.pattern = pattern;
        }
    }

    private final ConfigurableApplicationContext context;

    private App(ConfigurableApplicationContext context) {
        this.context = context;
    }

    /**
     * Each part is a configuration class, a {@link With}, a {@code key=value}, a parent context, or a pattern for further
     * auto-configurations to leave out. A null stack means no web server.
     */
    public static App start(Stack stack, Object... parts) {
        Logs.install();
        List<Object> given = Arrays.asList(parts);
        List<String> off = new ArrayList<>();
        Arrays.stream(With.values()).filter(with -> !given.contains(with)).forEach(with -> off.add(with.pattern));
        Arrays.stream(Stack.values())
                .filter(other -> other != stack)
                .forEach(other -> off.add("boot\\.(reactor\\.)?" + other.name().toLowerCase(Locale.ROOT)));
        given.stream().filter(Pattern.class::isInstance).forEach(pattern -> off.add(pattern.toString()));
        Pattern excluded = Pattern.compile(String.join("|", off));
        String exclusions = ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                .filter(name -> excluded.matcher(name).find())
                .collect(Collectors.joining(","));
        SpringApplicationBuilder builder = new SpringApplicationBuilder(Base.class)
                .web(
                        stack == null
                                ? WebApplicationType.NONE
                                : stack == Stack.NETTY ? WebApplicationType.REACTIVE : WebApplicationType.SERVLET)
                .bannerMode(Banner.Mode.OFF)
                .registerShutdownHook(false)
                .properties(
                        "server.port=0",
                        "server.address=127.0.0.1",
                        "server.shutdown=immediate",
                        "spring.autoconfigure.exclude=" + exclusions);
        for (Object part : parts) {
            if (part instanceof Class<?> source) {
                builder.sources(source);
            } else if (part instanceof String property) {
                builder.properties(property);
            } else if (part instanceof ConfigurableApplicationContext parent) {
                builder.parent(parent);
            }
        }
        return new App(builder.run());
    }

    public ConfigurableApplicationContext context() {
        return context;
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public int port(String name) {
        return context.getEnvironment().getRequiredProperty("local." + name + ".port", Integer.class);
    }

    public URI uri(String path) {
        return URI.create("http://127.0.0.1:" + port("server")).resolve(path);
    }

    public Answer get(String path, String... headers) {
        return send("GET", path, null, headers);
    }

    public Answer post(String path, String json) {
        return send("POST", path, json, "Content-Type", "application/json");
    }

    public Answer send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri(path))
                .timeout(Duration.ofSeconds(30))
                .method(
                        method,
                        body == null ? HttpRequest.BodyPublishers.noBody() : HttpRequest.BodyPublishers.ofString(body));
        if (headers.length > 0) {
            request.headers(headers);
        }
        try {
            return new Answer(CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString()));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (InterruptedException interrupted) {
            throw new IllegalStateException(interrupted);
        }
    }

    /** Sends what a well-behaved client refuses to, and returns every byte up to the end of the connection. */
    public String raw(String request) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port("server"))) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write(request.getBytes(StandardCharsets.ISO_8859_1));
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Override
    public void close() {
        context.close();
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Base {

        /** With Netty's global event loops, closing one application would stop all others. */
        @Bean
        @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
        ReactorResourceFactory ownEventLoops() {
            ReactorResourceFactory loops = new ReactorResourceFactory();
            loops.setUseGlobalResources(false);
            loops.setShutdownQuietPeriod(Duration.ZERO);
            return loops;
        }
    }
}
