package dev.handled.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.catalog.AsProblem;
import dev.handled.property.ErrorKind;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;

public class ShadowedClassTest {

    @AsProblem(kind = ErrorKind.CONFLICT)
    public static class Declared extends RuntimeException {}

    private static URL twin(Class<?> parent, Path folder) throws IOException {
        return twin("", parent, folder);
    }

    private static URL twin(String annotation, Class<?> parent, Path folder) throws IOException {
        Path source = Files.writeString(
                folder.resolve("Twin.java"),
                "package twins; " + annotation + " class Twin extends " + parent.getCanonicalName() + " {}");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", folder.toString(), source.toString()))
                .isZero();
        return folder.toUri().toURL();
    }

    @Test
    void theScanGoesByTheCopyThatIsLoaded(@TempDir Path first, @TempDir Path second) throws IOException {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        AutoConfigurationPackages.register(beans, "twins");
        URL[] path = {twin(Declared.class, first), twin(RuntimeException.class, second)};

        try (URLClassLoader loader = new URLClassLoader(path, getClass().getClassLoader())) {
            assertThat(new ProblemClassScanner(new DefaultResourceLoader(loader))
                            .annotated(beans, new StandardEnvironment()))
                    .extracting(Class::getName)
                    .containsExactly("twins.Twin");
        }
    }

    @Test
    void theAnnotationOfAnotherCopyDoesNotCount(@TempDir Path first, @TempDir Path second) throws IOException {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        AutoConfigurationPackages.register(beans, "twins");
        String annotation = "@dev.handled.catalog.AsProblem(kind = dev.handled.property.ErrorKind.CONFLICT)";
        URL[] path = {twin(RuntimeException.class, first), twin(annotation, RuntimeException.class, second)};

        try (URLClassLoader loader = new URLClassLoader(path, getClass().getClassLoader())) {
            assertThat(new ProblemClassScanner(new DefaultResourceLoader(loader))
                            .annotated(beans, new StandardEnvironment()))
                    .isEmpty();
        }
    }
}
