import '../../src/mock';
import '../../src/query';
