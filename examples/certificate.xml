<?xml version="1.0" encoding="UTF-8"?>
<!-- Synthetic data: no laboratory measured these figures. An excerpt with only the parts that are read.
     validator check synthetic-drift examples/certificate.xml -->
<dcc:digitalCalibrationCertificate xmlns:dcc="https://ptb.de/dcc" xmlns:si="https://ptb.de/si" schemaVersion="3.3.0">
  <dcc:administrativeData>
    <dcc:coreData>
      <dcc:uniqueIdentifier>SYNTHETIC-1</dcc:uniqueIdentifier>
      <dcc:beginPerformanceDate>2025-03-03</dcc:beginPerformanceDate>
      <dcc:endPerformanceDate>2025-03-04</dcc:endPerformanceDate>
    </dcc:coreData>
    <dcc:calibrationLaboratory>
      <dcc:contact>
        <dcc:name><dcc:content>LAB-B</dcc:content></dcc:name>
      </dcc:contact>
    </dcc:calibrationLaboratory>
  </dcc:administrativeData>
  <dcc:measurementResults>
    <dcc:measurementResult>
      <dcc:name><dcc:content lang="en">Pressure reciprocity calibration</dcc:content></dcc:name>
      <dcc:results>
        <dcc:result>
          <dcc:name><dcc:content lang="en">Open-circuit response</dcc:content></dcc:name>
          <dcc:data>
            <dcc:list>
              <dcc:quantity>
                <dcc:name><dcc:content lang="en">Frequency</dcc:content></dcc:name>
                <si:realListXMLList>
                  <si:valueXMLList>0.125 0.25 0.5 1 2 4</si:valueXMLList>
                  <si:unitXMLList>\kilo\hertz</si:unitXMLList>
                </si:realListXMLList>
              </dcc:quantity>
              <dcc:quantity refType="basic_measuredValue">
                <dcc:name><dcc:content lang="en">Pressure sensitivity level</dcc:content></dcc:name>
                <si:hybrid>
                  <si:realListXMLList>
                    <si:valueXMLList>0.012697 0.012678 0.012668 0.012675 0.012719 0.012888</si:valueXMLList>
                    <si:unitXMLList>\volt\per\pascal</si:unitXMLList>
                  </si:realListXMLList>
                  <si:realListXMLList>
                    <si:valueXMLList>-37.926 -37.939 -37.946 -37.941 -37.911 -37.796</si:valueXMLList>
                    <si:unitXMLList>\decibel</si:unitXMLList>
                    <si:measurementUncertaintyUnivariateXMLList>
                      <si:expandedMUXMLList>
                        <si:valueExpandedMUXMLList>0.040</si:valueExpandedMUXMLList>
                        <si:coverageFactorXMLList>2</si:coverageFactorXMLList>
                        <si:coverageProbabilityXMLList>0.95</si:coverageProbabilityXMLList>
                      </si:expandedMUXMLList>
                    </si:measurementUncertaintyUnivariateXMLList>
                  </si:realListXMLList>
                </si:hybrid>
              </dcc:quantity>
            </dcc:list>
          </dcc:data>
        </dcc:result>
      </dcc:results>
    </dcc:measurementResult>
  </dcc:measurementResults>
</dcc:digitalCalibrationCertificate>
