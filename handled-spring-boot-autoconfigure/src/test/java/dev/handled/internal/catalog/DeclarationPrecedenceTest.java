package dev.handled.internal.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.HandlePack;
import dev.handled.HandleRegistry;
import dev.handled.autoconfigure.HandledAutoConfiguration;
import dev.handled.catalog.AsProblem;
import dev.handled.catalog.ProblemType;
import dev.handled.outcome.Outcome;
import dev.handled.property.Problem;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** The catalogue ranks declarations by class, and the registry by instance. */
class DeclarationPrecedenceTest {

    static class Base extends RuntimeException {}

    static class Plain extends Base {}

    @AsProblem(status = 410, code = "annotated")
    static class Annotated extends Base {}

    static class Leaf extends Annotated {}

    private static final List<Throwable> ERRORS = List.of(new Base(), new Plain(), new Annotated(), new Leaf());

    @Test
    void theCatalogueListsWhatIsSentForRandomDeclarations() {
        Random random = new Random(36);
        for (int round = 0; round < 40; round++) {
            ApplicationContextRunner runner = new ApplicationContextRunner()
                    .withConfiguration(AutoConfigurations.of(HandledAutoConfiguration.class));
            int mappings = 0;
            for (Throwable error : ERRORS) {
                int at = ERRORS.indexOf(error);
                if (random.nextInt(4) == 0) {
                    runner = runner.withBean(
                            "bean" + at,
                            ProblemType.class,
                            () -> ProblemType.ofStatus(error.getClass(), 420 + at)
                                    .code("bean" + at));
                }
                if (random.nextInt(3) == 0) {
                    String entry = "handled.mappings[" + mappings++ + "].";
                    runner = runner.withPropertyValues(
                            entry + "exception=" + error.getClass().getName(), entry + "status=" + (440 + at));
                }
                if (random.nextInt(3) == 0) {
                    HandlePack pack = handles -> handles.add(
                            Problem.class,
                            ProblemType.ofStatus(error.getClass(), 460 + at).code("pack" + at));
                    runner = runner.withBean("pack" + at, HandlePack.class, () -> pack);
                }
            }
            String label = "round " + round + ", ";
            runner.run(context -> ERRORS.forEach(error -> {
                Outcome sent = Outcome.of(context.getBean(HandleRegistry.class), error);
                assertThat(context.getBean(DefaultProblemCatalog.class).effectiveFor(error.getClass()))
                        .as(label + context.getBean(HandleRegistry.class).explain(error))
                        .map(listed -> listed.status() + " " + listed.code())
                        .isEqualTo(
                                sent.decidedBy().isPresent() ? List.of(sent.status() + " " + sent.code()) : List.of());
            }));
        }
    }
}
