package dev.handled;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.handled.catalog.ProblemEnum;
import dev.handled.catalog.ProblemType;
import dev.handled.internal.catalog.DefaultProblemEnum;
import dev.handled.internal.catalog.DefaultProblemType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.http.HttpStatusCode;

class ArchitectureTest {

    private static final JavaClasses LIBRARY = new ClassFileImporter().importPath("target/classes");

    /** The helpers that every package may use. */
    private static final String BOTTOM = "internal.exception internal.text internal.model";

    private static final String KERNEL = "ROOT property outcome internal.spring";
    private static final String HTTP = KERNEL + " http internal.http internal.adapter";
    private static final String CATALOG = " catalog internal.catalog";

    private static String[] packages(String names) {
        return Stream.of(names.split(" "))
                .map(name -> name.equals("ROOT") ? "dev.handled" : "dev.handled." + name)
                .toArray(String[]::new);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("dev.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        equivalentTo(ProblemType.class), equivalentTo(DefaultProblemType.class)) // its implementation
                .ignoreDependency(equivalentTo(ProblemEnum.class), equivalentTo(DefaultProblemEnum.class))
                .check(LIBRARY);
    }

    static Stream<Arguments> dependenciesPointOneWay() {
        return Stream.of(
                arguments(BOTTOM, BOTTOM),
                arguments("ROOT property internal.json", "ROOT"),
                arguments("outcome internal.spring grpc", KERNEL + " internal.json"),
                arguments("catalog internal.catalog handles.. actuate client", KERNEL + CATALOG),
                arguments("retry transaction", KERNEL + " internal.settings"),
                arguments(
                        "http internal.http internal.adapter internal.settings server sentry", HTTP + " internal.json"),
                arguments("webmvc", HTTP),
                arguments("webflux", HTTP),
                arguments("catalog.docs", HTTP + CATALOG + " internal.settings internal.json"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void dependenciesPointOneWay(String users, String allowed) {
        for (String user : users.split(" ", -1)) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(user))
                    .should()
                    .dependOnClassesThat(resideInAnyPackage("dev.handled..")
                            .and(not(resideInAnyPackage(packages(user + " " + allowed + " " + BOTTOM)))))
                    .check(LIBRARY);
        }
    }

    @Test
    void theCoreNeedsOnlyTheJdkAndSpringCore() {
        classes()
                .that()
                .resideInAnyPackage("dev.handled", "dev.handled.property")
                .should()
                .onlyDependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(
                                "",
                                "dev.handled..",
                                "java..",
                                "org.springframework.util",
                                "org.springframework.core..",
                                "org.apache.commons.logging",
                                "org.jspecify..")
                        // Only as the bound of a type variable, which is never loaded.
                        .or(JavaClass.Predicates.equivalentTo(HttpStatusCode.class)))
                .check(LIBRARY);
    }

    @Test
    void theSharedHttpCodeKnowsNeitherStack() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("http internal.http outcome"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "jakarta.servlet..",
                        "reactor..",
                        "org.springframework.web.servlet..",
                        "org.springframework.web.reactive..")
                .check(LIBRARY);
    }

    @Test
    void featuresThatWireThemselvesHaveNoPublicTypes() {
        classes()
                .that()
                .resideInAnyPackage(packages("catalog.docs server transaction sentry actuate"))
                .and()
                .areTopLevelClasses()
                .should()
                .notBePublic()
                .check(LIBRARY);
    }

    @Test
    void internalIsAtMostAFifthOfTheCode() throws IOException {
        assertThat(5 * lines("src/main/java/dev/handled/internal")).isLessThanOrEqualTo(lines("src/main/java"));
    }

    private static long lines(String directory) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of(directory))) {
            return files.filter(Files::isRegularFile)
                    .mapToLong(file -> Result.of(() -> Files.readAllLines(file))
                            .orElseThrow()
                            .size())
                    .sum();
        }
    }

    @Test
    void theseAdaptersUseOnlyWhatAThirdPartyCan() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("tasks kafka ai graphql"))
                .should()
                .dependOnClassesThat(resideInAnyPackage("dev.handled..")
                        .and(not(resideInAnyPackage(packages("ROOT property outcome retry tasks kafka ai graphql")))))
                .check(LIBRARY);
    }
}
