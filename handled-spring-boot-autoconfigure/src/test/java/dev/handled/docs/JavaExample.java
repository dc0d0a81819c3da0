package dev.handled.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** A Java example that is not a complete file: the imports that it shows, and its code. */
record JavaExample(String imports, String code) {

    /** What the manual leaves to the reader's IDE. None is the starter's, so a page has to show those. */
    static final String COMMON_IMPORTS = importsOf(
            "static dev.handled.docs.Examples.*",
            "static org.assertj.core.api.Assertions.assertThat",
            "static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get",
            "static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status",
            "com.fasterxml.jackson.annotation.JsonProperty",
            "io.github.bucket4j.*",
            "io.grpc.stub.StreamObserver",
            "jakarta.servlet.Filter",
            "jakarta.servlet.http.*",
            "jakarta.validation.Valid",
            "jakarta.validation.constraints.*",
            "java.lang.annotation.*",
            "java.net.URI",
            "java.nio.charset.StandardCharsets",
            "java.nio.file.NoSuchFileException",
            "java.nio.file.Path",
            "java.sql.SQLException",
            "java.time.*",
            "java.util.*",
            "java.util.concurrent.*",
            "java.util.function.*",
            "javax.crypto.spec.SecretKeySpec",
            "org.junit.jupiter.api.Test",
            "org.springframework.ai.mcp.annotation.McpTool",
            "org.springframework.ai.tool.annotation.Tool",
            "org.springframework.beans.factory.annotation.Autowired",
            "org.springframework.boot.autoconfigure.AutoConfiguration",
            "org.springframework.boot.autoconfigure.SpringBootApplication",
            "org.springframework.boot.test.context.SpringBootTest",
            "org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest",
            "org.springframework.context.ApplicationEventPublisher",
            "org.springframework.context.annotation.*",
            "org.springframework.core.annotation.Order",
            "org.springframework.graphql.data.method.annotation.QueryMapping",
            "org.springframework.http.*",
            "org.springframework.http.converter.HttpMessageNotReadableException",
            "org.springframework.jdbc.core.simple.JdbcClient",
            "org.springframework.kafka.annotation.KafkaListener",
            "org.springframework.resilience.annotation.Retryable",
            "org.springframework.scheduling.annotation.*",
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.authentication.BadCredentialsException",
            "org.springframework.security.config.Customizer",
            "org.springframework.security.config.annotation.web.builders.HttpSecurity",
            "org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder",
            "org.springframework.security.oauth2.jwt.*",
            "org.springframework.security.web.*",
            "org.springframework.stereotype.Component",
            "org.springframework.test.web.servlet.MockMvc",
            "org.springframework.test.web.servlet.assertj.MockMvcTester",
            "org.springframework.test.web.servlet.setup.MockMvcBuilders",
            "org.springframework.web.ErrorResponse",
            "org.springframework.web.bind.annotation.*",
            "org.springframework.web.client.*",
            "org.springframework.web.service.annotation.*",
            "org.springframework.web.service.registry.ImportHttpServices",
            "org.springframework.web.servlet.DispatcherServlet",
            "reactor.core.publisher.Mono");

    private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();

    /** Shared, because indexing the class path takes longer than compiling an example. */
    private static final StandardJavaFileManager FILES =
            COMPILER.getStandardFileManager(null, null, StandardCharsets.UTF_8);

    private static final Pattern IMPORT = Pattern.compile("(?m)^import .*\\R");

    static JavaExample of(String text) {
        return new JavaExample(
                IMPORT.matcher(text).results().map(line -> line.group()).collect(Collectors.joining()),
                IMPORT.matcher(text).replaceAll("").replaceFirst("^//.*", "").strip());
    }

    static String importsOf(String... names) {
        return Stream.of(names).map(name -> "import " + name + ";").collect(Collectors.joining());
    }

    /** Compiles these sources, given by class name, and returns a loader for the directory. */
    static synchronized URLClassLoader compile(Map<String, String> sources, Path directory) throws IOException {
        List<Path> files = new ArrayList<>();
        for (Map.Entry<String, String> source : sources.entrySet()) {
            files.add(Files.writeString(directory.resolve(source.getKey() + ".java"), source.getValue()));
        }
        FILES.setLocationFromPaths(StandardLocation.CLASS_OUTPUT, List.of(directory));
        StringWriter errors = new StringWriter();
        boolean compiled = COMPILER.getTask(
                        errors,
                        FILES,
                        null,
                        List.of("-proc:none", "-parameters"),
                        null,
                        FILES.getJavaFileObjectsFromPaths(files))
                .call();
        assertThat(compiled).as(errors.toString()).isTrue();
        return new URLClassLoader(new URL[] {directory.toUri().toURL()}, JavaExample.class.getClassLoader());
    }
}
