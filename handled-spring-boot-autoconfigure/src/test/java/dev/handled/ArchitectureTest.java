package dev.handled;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.handled.internal.catalog.Annotated;
import org.junit.jupiter.api.Test;

class ArchitectureTest {

    private static final JavaClasses LIBRARY = new ClassFileImporter().importPath("target/classes");

    @Test
    void dependenciesPointOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("root")
                .definedBy("dev.handled", "dev.handled.internal", "dev.handled.internal.json")
                .layer("property")
                .definedBy("dev.handled.property", "dev.handled.internal.spring")
                .layer("outcome")
                .definedBy("dev.handled.outcome")
                .layer("catalog")
                .definedBy("dev.handled.catalog", "dev.handled.internal.catalog", "dev.handled.internal.received")
                .layer("http")
                .definedBy("dev.handled.http", "dev.handled.internal.http", "dev.handled.internal.sentry")
                .layer("webmvc")
                .definedBy("dev.handled.webmvc")
                .layer("webflux")
                .definedBy("dev.handled.webflux")
                .layer("grpc")
                .definedBy("dev.handled.grpc")
                .layer("handles")
                .definedBy("dev.handled.handles..", "dev.handled.internal.input")
                .layer("retry")
                .definedBy("dev.handled.retry", "dev.handled.internal.clients")
                .layer("autoconfigure")
                .definedBy(
                        "dev.handled.autoconfigure",
                        "dev.handled.test",
                        "dev.handled.internal.(settings|mappings|checks|actuator|openapi|transactions|servers|pages)")
                .whereLayer("root")
                .mayNotAccessAnyLayer()
                .whereLayer("property")
                .mayOnlyAccessLayers("root")
                .whereLayer("outcome")
                .mayOnlyAccessLayers("root", "property")
                .whereLayer("catalog")
                .mayOnlyAccessLayers("root", "property", "outcome")
                .whereLayer("handles")
                .mayOnlyAccessLayers("root", "property", "catalog")
                .whereLayer("http")
                .mayOnlyAccessLayers("root", "property", "outcome")
                .whereLayer("retry")
                .mayOnlyAccessLayers("root", "property", "outcome")
                .whereLayer("grpc")
                .mayOnlyAccessLayers("root", "property", "outcome")
                .whereLayer("webmvc")
                .mayOnlyAccessLayers("root", "property", "outcome", "http")
                .whereLayer("webflux")
                .mayOnlyAccessLayers("root", "property", "outcome", "http")
                .whereLayer("autoconfigure")
                .mayNotBeAccessedByAnyLayer()
                .ignoreDependency(Registration.class, Annotated.class) // the annotation works in every registry
                .ignoreDependency(
                        JavaClass.Predicates.simpleName("HandledClientsAutoConfiguration"),
                        JavaClass.Predicates.resideInAPackage("dev.handled.internal.settings"))
                .ensureAllClassesAreContainedInArchitecture()
                .check(LIBRARY);
    }

    @Test
    void theCoreNeedsOnlyTheJdkAndSpringCore() {
        classes()
                .that()
                .resideInAnyPackage("dev.handled", "dev.handled.property")
                .should()
                .onlyDependOnClassesThat(JavaClass.Predicates.resideInAnyPackage(
                                "",
                                "dev.handled",
                                "dev.handled.internal",
                                "dev.handled.property",
                                "java..",
                                "org.springframework.util",
                                "org.apache.commons.logging",
                                "org.jspecify..")
                        .or(JavaClass.Predicates.equivalentTo(Annotated.class)))
                .check(LIBRARY);
    }

    @Test
    void theSharedHttpCodeKnowsNeitherStack() {
        noClasses()
                .that()
                .resideInAnyPackage("dev.handled.http", "dev.handled.internal.http", "dev.handled.outcome")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("jakarta.servlet..", "reactor..")
                .check(LIBRARY);
    }
}
