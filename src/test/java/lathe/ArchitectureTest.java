package lathe;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

/**
 * Dependencies point one way: from the driver to the front end and the back end, and on to the IR.
 */
class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("lathe");

  @Test
  void partsFormNoCycle() {
    slices().matching("lathe.(*)..").should().beFreeOfCycles().check(CLASSES);
    slices().matching("lathe.driver.(*)..").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void onlyTheDriverKnowsOfGo() {
    noClasses()
        .that()
        .resideOutsideOfPackages("lathe.go..", "lathe.driver..", "lathe.conformance..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("lathe.go..", "lathe.driver..")
        .check(CLASSES);
  }

  @Test
  void theIrKnowsNoLaterStage() {
    noClasses()
        .that()
        .resideInAPackage("lathe.ir..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("lathe.opt..", "lathe.llvm..", "lathe.link..")
        .check(CLASSES);
  }

  @Test
  void theCheckerKnowsNoIr() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "lathe.go.syntax..", "lathe.go.constant..", "lathe.go.types..", "lathe.go.check..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("lathe.ir..", "lathe.go.lower..", "lathe.go.export..")
        .check(CLASSES);
  }
}
