package dev.handled.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** The pages of the documentation, and their examples as something that an application can run. */
public final class Manual {

    static final Path README = Path.of("../README.md");

    private static final String IMPORTS = Stream.of(
                    "static org.assertj.core.api.Assertions.assertThat",
                    "static dev.handled.docs.Examples.*",
                    "dev.handled.*",
                    "dev.handled.catalog.*",
                    "dev.handled.catalog.codes.*",
                    "dev.handled.handles.resilience.*",
                    "dev.handled.handles.upstream.*",
                    "dev.handled.client.*",
                    "dev.handled.http.*",
                    "org.springframework.web.service.annotation.*",
                    "org.springframework.web.service.invoker.*",
                    "org.springframework.web.client.support.*",
                    "dev.handled.outcome.*",
                    "dev.handled.property.*",
                    "dev.handled.retry.*",
                    "dev.handled.test.*",
                    "dev.handled.webmvc.*",
                    "io.github.bucket4j.*",
                    "io.grpc.stub.StreamObserver",
                    "jakarta.servlet.Filter",
                    "jakarta.servlet.http.*",
                    "java.io.*",
                    "java.lang.annotation.*",
                    "java.net.URI",
                    "java.sql.SQLException",
                    "java.time.*",
                    "java.util.*",
                    "org.junit.jupiter.api.Test",
                    "org.springframework.beans.factory.annotation.Autowired",
                    "org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest",
                    "org.springframework.context.annotation.Bean",
                    "org.springframework.core.annotation.Order",
                    "org.springframework.http.*",
                    "org.springframework.resilience.annotation.Retryable",
                    "org.springframework.security.access.AccessDeniedException",
                    "org.springframework.test.web.reactive.server.WebTestClient",
                    "org.springframework.test.web.servlet.MockMvc",
                    "org.springframework.test.web.servlet.assertj.MockMvcTester",
                    "org.springframework.test.web.servlet.setup.MockMvcBuilders",
                    "org.springframework.web.ErrorResponse",
                    "org.springframework.web.bind.annotation.*",
                    "org.springframework.web.client.RestClient",
                    "org.springframework.web.reactive.function.client.WebClient",
                    "org.springframework.web.servlet.DispatcherServlet",
                    "reactor.core.publisher.Mono")
            .map(name -> "import " + name + ";")
            .collect(Collectors.joining());

    private Manual() {}

    static List<Path> pages() {
        try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
            return Stream.concat(
                            Stream.of(README), docs.filter(Files::isRegularFile).sorted())
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static List<String> blocks(String language, List<Path> pages) {
        List<String> blocks = new ArrayList<>();
        for (Path page : pages) {
            Pattern.compile("```" + language + "\\R(.*?)```", Pattern.DOTALL)
                    .matcher(Result.of(() -> Files.readString(page)).orElseThrow())
                    .results()
                    .forEach(block -> blocks.add(block.group(1)));
        }
        assertThat(blocks).isNotEmpty();
        return blocks;
    }

    /** Compiles each block as the body of a class: Example0, Example1 and so on. */
    static void compile(List<String> blocks, Path directory) throws IOException {
        List<String> arguments = new ArrayList<>(List.of(
                "-proc:none",
                "-parameters",
                "-encoding",
                "UTF-8",
                "-d",
                directory.toString(),
                "-cp",
                System.getProperty("java.class.path")));
        for (int i = 0; i < blocks.size(); i++) {
            arguments.add(Files.writeString(
                            directory.resolve("Example" + i + ".java"),
                            IMPORTS + "public class Example" + i + " {\n" + blocks.get(i) + "}")
                    .toString());
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int exit = ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new));
        assertThat(exit).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }

    /** Returns the one example that holds this text. */
    public static String example(String language, String marker) {
        List<String> found = blocks(language, pages()).stream()
                .filter(block -> block.contains(marker))
                .toList();
        assertThat(found).as(marker).hasSize(1);
        return found.get(0);
    }

    /** Returns the Java example that holds this text, as a configuration class. */
    public static Class<?> beans(String marker) {
        return Result.of(() -> {
                    Path directory = Files.createTempDirectory(Path.of("target"), "example");
                    compile(List.of(example("java", marker)), directory);
                    return new URLClassLoader(new URL[] {directory.toUri().toURL()}, Manual.class.getClassLoader())
                            .loadClass("Example0");
                })
                .orElseThrow();
    }

    /** Returns the setting with which an application reads the YAML example that holds this text. */
    public static String settings(String marker) {
        return "spring.config.location="
                + Result.of(() -> Files.writeString(
                                Files.createTempFile(Path.of("target"), "example", ".yaml"), example("yaml", marker)))
                        .orElseThrow()
                        .toUri();
    }
}
