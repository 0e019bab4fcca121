import '../../src/mock';
import '../../src/query';
import '../../src/persist';
import '../../src/devtools';
